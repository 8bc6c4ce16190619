#include "dsl/units/precision.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "dsl/check/probe.h"
#include "dsl/evaluate.h"

namespace dgcc::dsl {
namespace {

/// One scalar that the kernels compute.
struct Subject {
  std::string name;
  Place place;
  NodeId written;   ///< In the user's law.
  NodeId rescaled;  ///< In the kernels'.
  double unit;
  double tolerance;       ///< On the error, as a share of the values.
  double negligible = 0;  ///< Values are judged as if they reached this.
  /// For data, which must keep their variation too. It is judged as if it reached this.
  std::optional<double> least_variation = std::nullopt;
};

/// A subject's finite values at the sample points.
struct Trial {
  struct Entry {
    const PointValues* point;
    double exact;
    double single;
  };
  std::vector<Entry> entries;
  double largest = 0;
  double variation = 0;
};

class PrecisionChecker {
 public:
  PrecisionChecker(const Law& law, const Domain& domain)
      : law_(law),
        end_(domain.end),
        chosen_(choose_units(law, domain)),
        units_(chosen_.units),
        rescaled_(rescale(law, chosen_.units, chosen_.magnitudes)),
        sizes_(estimate_sizes(law, chosen_.units, chosen_.magnitudes)),
        initial_(law, law.initial),
        fields_(law, law.medium.formulas()) {
    for (const Field& field : law.state) {
      columns_.insert(columns_.end(), field.columns.begin(), field.columns.end());
    }
  }

  std::vector<Diagnostic> run(const CheckPoints& points) {
    std::vector<PointValues> inside;
    for (const auto& position : points.interior) add_sample(inside, position, {1, 0, 0});
    variations_.assign(law_.components, 0);
    variations_ = judge(
        data("the initial data", law_.initial_place, law_.initial, rescaled_.law.initial), inside);
    // All else would be tried on the wrong states.
    if (!warnings_.empty()) return warnings_;

    for (std::size_t i = 0; i < law_.boundaries.size(); ++i) {
      std::vector<PointValues> faces;
      for (const BoundaryPoint& face : points.boundary) {
        if (face.condition == static_cast<int>(i)) add_sample(faces, face.position, face.normal);
      }
      judge(data("the boundary data", law_.boundaries[i].place, law_.boundaries[i].outside,
                 rescaled_.law.boundaries[i].outside),
            faces);
      judge(diffusive("given diffusive flux", law_.boundaries[i].place, law_.boundaries[i].inflow,
                      rescaled_.law.boundaries[i].inflow),
            faces);
    }
    judge(data("the exact solution", law_.exact_place, law_.exact, rescaled_.law.exact), inside);
    judge(terms_of_law(), inside);
    judge(diffusive("diffusion", law_.diffusion.place, law_.diffusion.carried,
                    rescaled_.law.diffusion.carried),
          inside);
    judge(outputs(), inside);
    return warnings_;
  }

 private:
  /// Times spread over the run, in no step with the positions.
  void add_sample(std::vector<PointValues>& samples, const std::array<double, 3>& position,
                  const std::array<double, 3>& normal) const {
    const std::vector<double> state = initial_({.position = position});
    if (!all_finite(state)) return;
    const double share = std::fmod(0.6180339887498949 * static_cast<double>(samples.size()), 1);
    samples.push_back({.state = state,
                       .outside = samples.empty() ? state : samples.back().state,
                       .position = position,
                       .normal = normal,
                       .time = end_ * share});
    for (const double unit : rescaled_.carrier_units) {
      std::vector<double>& slopes = samples.back().slopes;
      for (int axis = 0; axis < law_.dim; ++axis) {
        slopes.push_back(std::sin(static_cast<double>(samples.size() * (slopes.size() + 1))) *
                         unit / units_.length);
      }
    }
  }

  std::vector<Subject> data(const std::string& what, const Place& place,
                            const std::vector<NodeId>& written,
                            const std::vector<NodeId>& rescaled) const {
    std::vector<Subject> subjects;
    for (std::size_t c = 0; c < written.size(); ++c) {
      subjects.push_back({fmt::format("{} in {}", columns_[c], what), place, written[c],
                          rescaled[c], units_.state[c], 2e-3, variations_[c], variations_[c]});
    }
    return subjects;
  }

  std::vector<Subject> terms_of_law() const {
    const Law& kernels = rescaled_.law;
    const double speed = units_.length / units_.time;
    std::vector<Subject> subjects;
    for (std::size_t q = 0; q < law_.positive.size(); ++q) {
      const Quantity& quantity = law_.positive[q];
      subjects.push_back({quantity.name, quantity.place, quantity.value, kernels.positive[q].value,
                          rescaled_.positive_units[q], 0.05});
    }
    // A term that changes little in the time unit may be as wrong as it likes.
    const auto add = [&](const char* what, const Place& place, int c, NodeId written,
                         NodeId rescaled, double per_state) {
      subjects.push_back({fmt::format("the {} of {}", what, columns_[c]), place, written, rescaled,
                          units_.state[c] * per_state, 1e-3,
                          0.01 * chosen_.magnitudes.state[c] * per_state});
    };
    for (int i = 0; i < law_.components * law_.dim; ++i) {
      add("flux", law_.flux_place, i / law_.dim, law_.flux[i], kernels.flux[i], speed);
    }
    for (int c = 0; c < std::ssize(law_.source); ++c) {
      add("source", law_.source_places[c], c, law_.source[c], kernels.source[c], 1 / units_.time);
    }
    subjects.push_back({"the wave speed", law_.wavespeed_place, law_.wavespeed, kernels.wavespeed,
                        speed, 0.05, 1e-4 * speed});
    for (int c = 0; c < law_.components; ++c) {
      add("numerical flux", law_.riemann_place, c, law_.riemann[c], kernels.riemann[c], speed);
    }
    return subjects;
  }

  std::vector<Subject> diffusive(const char* what, const Place& place,
                                 const std::vector<NodeId>& written,
                                 const std::vector<NodeId>& rescaled) const {
    const double speed = units_.length / units_.time;
    std::vector<Subject> subjects;
    for (std::size_t i = 0; i < written.size(); ++i) {
      if (law_.graph.depends_on({written[i]}, Input::FieldGradient)) continue;
      const std::size_t c = i * law_.components / written.size();
      subjects.push_back({fmt::format("the {} of {}", what, columns_[c]), place, written[i],
                          rescaled[i], units_.state[c] * speed, 1e-3,
                          0.01 * chosen_.magnitudes.state[c] * speed});
    }
    return subjects;
  }

  std::vector<Subject> outputs() const {
    std::vector<Subject> subjects;
    std::size_t next = 0;
    for (const Field& output : law_.outputs) {
      for (const std::string& column : output.columns) {
        const std::size_t i = next++;
        // A state alone does not give these.
        const Inputs inputs = law_.graph.inputs_of({law_.output_values[i]});
        if (inputs & (bit(Input::Gradient) | bit(Input::FieldGradient) | bit(Input::Statistic)))
          continue;
        subjects.push_back({"the output " + column, output.place, law_.output_values[i],
                            rescaled_.law.output_values[i], rescaled_.output_units[i], 0.05});
      }
    }
    return subjects;
  }

  PointValues in_units(PointValues point) const {
    point.fields = fields_(point);
    for (std::size_t k = 0; k < point.fields.size(); ++k) point.fields[k] /= units_.fields[k];
    for (int c = 0; c < law_.components; ++c) {
      point.state[c] /= units_.state[c];
      point.outside[c] /= units_.state[c];
    }
    for (int axis = 0; axis < law_.dim; ++axis) {
      point.position[axis] = (point.position[axis] - units_.origin[axis]) / units_.length;
    }
    for (std::size_t i = 0; i < point.slopes.size(); ++i) {
      point.slopes[i] *= units_.length / rescaled_.carrier_units[i / law_.dim];
    }
    point.time /= units_.time;
    return point;
  }

  /// Warns of the first subject that fails, as the later ones are likely to share its cause. Gives
  /// each one's variation.
  std::vector<double> judge(const std::vector<Subject>& subjects,
                            const std::vector<PointValues>& samples) {
    std::vector<NodeId> written, rescaled;
    for (const Subject& subject : subjects) {
      written.push_back(subject.written);
      rescaled.push_back(subject.rescaled);
    }
    const Evaluator exact(law_, written);
    const Evaluator single(rescaled_.law, rescaled, Evaluator::Rounding::Single);
    std::vector<Trial> trials(subjects.size());
    for (const PointValues& point : samples) {
      const std::vector<double> wanted = exact(point);
      const std::vector<double> found = single(in_units(point));
      for (std::size_t i = 0; i < subjects.size(); ++i) {
        if (!std::isfinite(wanted[i])) continue;
        trials[i].entries.push_back({&point, wanted[i], found[i] * subjects[i].unit});
      }
    }
    std::vector<double> variations;
    bool has_warned = false;
    for (std::size_t i = 0; i < subjects.size(); ++i) {
      Trial& trial = trials[i];
      if (!trial.entries.empty()) {
        const auto [low, high] = std::ranges::minmax(trial.entries, {}, &Trial::Entry::exact);
        trial.largest = std::max(high.exact, -low.exact);
        trial.variation = high.exact - low.exact;
        has_warned = has_warned || warn_of_loss(subjects[i], trial);
      }
      variations.push_back(trial.variation);
    }
    return variations;
  }

  bool warn_of_loss(const Subject& subject, const Trial& trial) {
    const auto warn = [&](const std::string& evidence) {
      warnings_.push_back({Diagnostic::Severity::Warning, subject.place,
                           fmt::format("single precision cannot hold {}: {}; use double precision "
                                       "(--precision double)",
                                       subject.name, evidence)});
      return true;
    };
    const auto show = [&](const Trial::Entry& entry) {
      return warn(fmt::format("it gives {:.6g} for {:.6g} at {}", entry.single + 0.0,
                              entry.exact + 0.0, describe(subject, *entry.point)));
    };
    for (const Trial::Entry& entry : trial.entries) {
      if (!std::isfinite(entry.single)) return show(entry);
    }
    const double terms = sizes_[subject.written];
    const double size = std::max(trial.largest, subject.negligible);
    if (!is_round_off(trial, terms)) {
      if (const auto* entry = failure(subject, trial, 0, subject.tolerance * size)) {
        return show(*entry);
      }
    }
    if (!subject.least_variation || trial.variation <= 1e-12 * std::max(terms, trial.largest)) {
      return false;
    }
    std::vector<double> errors;
    for (const Trial::Entry& entry : trial.entries) errors.push_back(entry.single - entry.exact);
    std::ranges::nth_element(errors, errors.begin() + std::ssize(errors) / 2);
    const double variation = std::max(trial.variation, *subject.least_variation);
    if (!failure(subject, trial, errors[errors.size() / 2], subject.tolerance * variation)) {
      return false;
    }
    return warn(fmt::format("it varies by only {:.3g}, beside a size of {:.3g}", trial.variation,
                            std::max(terms, trial.largest)));
  }

  /// Whether the values are only what is left of terms of this size that cancel, or the far tail of
  /// a pulse. Those that are all alike and far smaller still have underflowed.
  static bool is_round_off(const Trial& trial, double terms) {
    const auto all = [&](auto holds) { return std::ranges::all_of(trial.entries, holds); };
    const bool is_even =
        all([&](const auto& e) { return std::abs(e.exact) > 1e-12 * trial.largest; });
    if (is_even && trial.variation > 0 && trial.largest < 1e-30 * terms) return false;
    return trial.largest <= 1e-12 * terms &&
           all([&](const auto& e) { return std::abs(e.single) <= 1e-5 * terms; });
  }

  /// A point at which the error is further than `allowed` from `bias`, if there are several. One or
  /// two may just be in the tail of a pulse that the others miss.
  const Trial::Entry* failure(const Subject& subject, const Trial& trial, double bias,
                              double allowed) const {
    constexpr int several = 8;
    const Evaluator exact(law_, {subject.written});
    const Trial::Entry* worst = nullptr;
    int count = 0;
    for (const Trial::Entry& entry : trial.entries) {
      const auto error = [&](double value) { return std::abs(entry.single - bias - value); };
      if (error(entry.exact) <= allowed) continue;
      // On a jump, either side's value is right.
      const auto suits = [&](const PointValues& near) { return error(exact(near)[0]) <= allowed; };
      if (error(entry.exact) > trial.variation / 100 &&
          std::ranges::any_of(neighbours(*entry.point), suits)) {
        continue;
      }
      if (!worst || error(entry.exact) > std::abs(worst->single - bias - worst->exact)) {
        worst = &entry;
      }
      if (++count == several) return worst;
    }
    return nullptr;
  }

  std::vector<PointValues> neighbours(const PointValues& point) const {
    std::vector<PointValues> points;
    for (const double step : {-1e-6, 1e-6}) {
      points.push_back(point);
      points.back().time += step * point.time;
      for (int axis = 0; axis < law_.dim; ++axis) {
        points.push_back(point);
        points.back().position[axis] += step * chosen_.magnitudes.reach[axis];
      }
    }
    return points;
  }

  std::string describe(const Subject& subject, const PointValues& point) const {
    const bool reads_time = law_.graph.depends_on({subject.written}, Input::Time);
    return fmt::format(
        law_.dim == 1 ? fmt::runtime("x = {:.9g}{}") : fmt::runtime("pos = [{:.9g}]{}"),
        fmt::join(point.position.begin(), point.position.begin() + law_.dim, ", "),
        reads_time ? fmt::format(", t = {:.6g}", point.time) : "");
  }

  const Law& law_;
  double end_;
  ChosenUnits chosen_;
  const Units& units_;
  Rescaled rescaled_;
  std::vector<double> sizes_;
  Evaluator initial_;
  Evaluator fields_;
  std::vector<std::string> columns_;
  std::vector<double> variations_;  ///< [component], of the initial data.
  std::vector<Diagnostic> warnings_;
};

}  // namespace

std::vector<Diagnostic> check_single_precision(const Law& law, const Domain& domain,
                                               const CheckPoints& points) {
  if (law.initial.empty()) return {};
  return PrecisionChecker(law, domain).run(points);
}

}  // namespace dgcc::dsl

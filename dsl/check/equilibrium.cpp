#include "dsl/check/equilibrium.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "dsl/passes/coefficient_roles.h"
#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

using Position = std::array<double, 3>;

constexpr double most_imbalance = 1e-4;
constexpr double most_imbalance_of_data = 0.1;

class EquilibriumChecker {
 public:
  EquilibriumChecker(const Probe& probe, const CheckPoints& points, Findings& findings)
      : probe_(probe),
        points_(points),
        findings_(findings),
        law_(probe.law()),
        graph_(law_.graph),
        state_(written_equilibrium(law_)) {
    graph_.lift_limit();
    for (const Field& variable : law_.state) {
      first_of_variable_.insert(first_of_variable_.end(), variable.columns.size(), columns_.size());
      columns_.insert(columns_.end(), variable.columns.begin(), variable.columns.end());
    }
  }

  void run() {
    measure(at_state(graph_, law_.flux, state_));
    try {
      diffusion_ = diffusion_at(law_, state_);
      if (law_.diffusion.is_present()) measure_diffusion();
      check_rates();
    } catch (const NoDerivative&) {
      findings_.warn("equilibrium", law_.equilibrium_place,
                     "this cannot be checked, as a 'cpp' function has no derivative; it is kept at "
                     "rest even if it is no equilibrium");
    }
    const auto jumps = [&](NodeId id) { return may_jump(graph_, id); };
    const bool has_jumps =
        std::ranges::any_of(state_, jumps) || std::ranges::any_of(law_.medium.formulas(), jumps);
    // A floor keeps only what is truly at rest.
    if ((has_jumps || !diffusion_.empty()) && !law_.floor) check_jumps();
  }

 private:
  void measure(const Nodes& roots) {
    const Evaluator fluxes(law_, roots);
    flux_sizes_.resize(law_.components);
    for (const Position& position : points_.interior) {
      const std::vector<double> flux = fluxes({.position = position});
      for (std::size_t i = 0; i < flux.size(); ++i) raise(flux_sizes_, i / law_.dim, flux[i]);
      for (int axis = 0; axis < law_.dim; ++axis) {
        extent_ = std::max(extent_, std::abs(position[axis] - points_.interior[0][axis]));
      }
    }
  }

  /// A diffusive flux may be the round-off of slopes that cancel, so a little of what the state's
  /// own size would drive counts too.
  void measure_diffusion() {
    measure(diffusion_);
    const NodeId per_length = graph_.constant(1e-4 / extent_);
    for (const int index : indices_in(graph_, law_.diffusion.flux, Input::Gradient)) {
      const Nodes factors = differentiate(graph_, law_.diffusion.flux, Input::Gradient, index);
      const NodeId slope = graph_.mul(state_[index / law_.dim], per_length);
      measure(Entrywise(graph_).scaled(at_state(graph_, factors, state_), slope));
    }
  }

  /// A variable's entries share one size.
  void raise(std::vector<double>& sizes, std::size_t component, double value) const {
    double& size = sizes[first_of_variable_[component]];
    if (std::isfinite(value)) size = std::max(size, std::abs(value));
  }

  /// [term][component]: their sum is the rate of change.
  Nodes terms() {
    Entrywise algebra(graph_);
    const Substitution resting{{Input::State, state_},
                               {Input::Gradient, gradient_of(graph_, state_, law_.dim)}};
    Nodes all = algebra.difference(law_.source, law_.forcing);
    std::ranges::copy(law_.products, std::back_inserter(all));
    all = substitute(graph_, all, resting);
    const Nodes carried_in =
        algebra.scaled(at_state(graph_, law_.flux, state_), graph_.constant(-1));
    for (const Nodes* flux : {&carried_in, &std::as_const(diffusion_)}) {
      for (int axis = 0; axis < law_.dim && !flux->empty(); ++axis) {
        Nodes inflow;
        for (int c = 0; c < law_.components; ++c) inflow.push_back((*flux)[c * law_.dim + axis]);
        std::ranges::copy(total_slopes(graph_, inflow, axis, law_.dim), std::back_inserter(all));
        std::ranges::copy(algebra.scaled(inflow, widening(law_, axis)), std::back_inserter(all));
      }
    }
    return all;
  }

  void check_rates() {
    const Nodes roots = terms();
    const Evaluator evaluator(law_, roots);
    std::vector<double> sizes(law_.components);
    std::vector<double> worst(law_.components);
    std::vector<PointValues> where(law_.components);
    for (std::size_t i = 0; i < points_.interior.size(); ++i) {
      const PointValues point{.position = points_.interior[i],
                              .time = points_.end * static_cast<double>(i % 7) / 7};
      const std::vector<double> values = evaluator(point);
      for (int c = 0; c < law_.components; ++c) {
        double rate = 0;
        for (std::size_t k = c; k < values.size(); k += law_.components) {
          rate += values[k];
          raise(sizes, c, values[k]);
        }
        if (!(std::abs(rate) > std::abs(worst[c]))) continue;
        worst[c] = rate;
        where[c] = point;
      }
    }
    for (int c = 0; c < law_.components; ++c) {
      const std::size_t first = first_of_variable_[c];
      const double share =
          std::abs(worst[c]) / (sizes[first] + 1e-2 * flux_sizes_[first] / extent_);
      if (!(share > most_imbalance)) continue;
      report(share,
             fmt::format("{} would change at the rate {:.4g} {}, which is {:.2g} of its terms",
                         columns_[c], worst[c], probe_.where(where[c]), share));
    }
  }

  /// Halves a segment until it holds nothing but a jump, if it has one.
  std::array<PointValues, 2> narrowed(const Evaluator& values, Position a, Position b) const {
    const auto distance = [&](const Position& from, const Position& to) {
      const std::vector<double> first = values({.position = from});
      const std::vector<double> second = values({.position = to});
      double sum = 0;
      for (std::size_t i = 0; i < first.size(); ++i) {
        sum += std::abs(first[i] - second[i]) / (std::abs(first[i]) + std::abs(second[i]) + 1e-300);
      }
      return sum;
    };
    for (int round = 0; round < 30; ++round) {
      const Position middle{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
      (distance(a, middle) > distance(middle, b) ? b : a) = middle;
    }
    return {PointValues{.position = a}, PointValues{.position = b}};
  }

  /// The jump's normal is not known, so the fluxes have to balance along some direction.
  /// `diffused` is the jump in the diffusive flux.
  double least_imbalance(const Evaluator& imbalance, const std::vector<double>& diffused,
                         PointValues face) const {
    std::array<std::vector<double>, 3> columns;
    for (int axis = 0; axis < law_.dim; ++axis) {
      face.normal = {};
      face.normal.at(axis) = 1;
      columns.at(axis) = imbalance(face);
      for (int c = 0; c < law_.components; ++c) {
        if (!diffused.empty()) columns.at(axis)[c] -= diffused[c * law_.dim + axis];
        const double size = flux_sizes_[first_of_variable_[c]];
        columns.at(axis)[c] = size > 0 ? columns.at(axis)[c] / size : 0;
      }
    }
    // By Gram and Schmidt: what each column has beyond those before it.
    double least = HUGE_VAL;
    for (int axis = 0; axis < law_.dim; ++axis) {
      const std::vector<double>& own = columns.at(axis);
      const double square = std::inner_product(own.begin(), own.end(), own.begin(), 0.0);
      least = std::min(least, std::sqrt(square));
      for (int later = axis + 1; later < law_.dim && square > 0; ++later) {
        std::vector<double>& other = columns.at(later);
        const double part = std::inner_product(own.begin(), own.end(), other.begin(), 0.0) / square;
        for (std::size_t c = 0; c < own.size(); ++c) other[c] -= part * own[c];
      }
    }
    return least;
  }

  static std::vector<double> rise(const Evaluator& values, const PointValues& from,
                                  const PointValues& to) {
    std::vector<double> change = values(to);
    std::ranges::transform(change, values(from), change.begin(), std::minus());
    return change;
  }

  /// The flux that a jump in the carriers would drive if it were spread over the whole mesh, as a
  /// share of the fluxes.
  double leak(const Evaluator& carried, const std::vector<double>& jumps, PointValues face) const {
    for (const double jump : jumps) face.slopes.insert(face.slopes.end(), law_.dim, jump / extent_);
    const std::vector<double> flux = carried(face);
    double share = 0;
    for (std::size_t i = 0; i < flux.size(); ++i) {
      share = std::max(share, std::abs(flux[i]) / flux_sizes_[first_of_variable_[i / law_.dim]]);
    }
    return share;
  }

  void check_jumps() {
    Entrywise algebra(graph_);
    const Nodes flux = rows_dot_normal(graph_, law_.flux, law_.dim);
    const Nodes flux_jump = algebra.difference(at_outside(graph_, flux), flux);
    const Evaluator imbalance(law_, algebra.difference(flux_jump, law_.weak.path));
    const Evaluator state(law_, state_);
    const Evaluator fields(law_, law_.medium.formulas());
    const Evaluator diffusion(law_, diffusion_);
    const Evaluator carriers(law_, law_.diffusion.resting);
    Nodes watched = law_.medium.formulas();
    std::ranges::copy(diffusion_, std::back_inserter(watched));
    const Evaluator guide(law_, watched);
    const Nodes slopes =
        graph_.inputs(Input::Slope, static_cast<int>(law_.diffusion.carriers.size()) * law_.dim);
    const Evaluator carried(
        law_, differentiate(graph_, law_.diffusion.carried, {{Input::Slope, slopes}}));
    for (std::size_t i = 1; i < points_.interior.size(); i += 2) {
      try {
        auto [face, beyond] = narrowed(guide, points_.interior[i / 2], points_.interior[i]);
        face.state = state(face);
        face.outside = state(beyond);
        face.outside_fields = fields(beyond);
        const double of_fluxes = least_imbalance(imbalance, rise(diffusion, face, beyond), face);
        const double share = std::max(of_fluxes, leak(carried, rise(carriers, face, beyond), face));
        if (!(share > most_imbalance)) continue;
        if (diffusion_.empty()) {
          return report(share, fmt::format("its jump from ({}) to ({}) {} would make waves",
                                           probe_.describe(face.state),
                                           probe_.describe(face.outside), probe_.where(face)));
        }
        return report(share, fmt::format("its jump or kink between ({}) and ({}) {} would not last",
                                         probe_.describe(face.state), probe_.describe(face.outside),
                                         probe_.where(face)));
      } catch (const InputError&) {
        continue;  // The segment has left the mesh, and a grid with it.
      }
    }
  }

  void report(double share, const std::string& evidence) {
    if (!law_.data_files.empty() && share < most_imbalance_of_data) {
      return findings_.warn(
          "equilibrium", law_.equilibrium_place,
          "this is only nearly an equilibrium: " + evidence + "; it is kept at rest all the same");
    }
    findings_.add("equilibrium", law_.equilibrium_place,
                  "this is no equilibrium: " + evidence +
                      "; give a state whose fluxes and sources balance, or leave the line out");
  }

  const Probe& probe_;
  const CheckPoints& points_;
  Findings& findings_;
  Law law_;
  Graph& graph_;
  Nodes state_;
  Nodes diffusion_;  ///< Of `state_`.
  std::vector<std::string> columns_;
  std::vector<std::size_t> first_of_variable_;
  std::vector<double> flux_sizes_;
  double extent_ = 0;
};

}  // namespace

void check_equilibrium(const Probe& probe, const CheckPoints& points, Findings& findings) {
  if (!probe.law().equilibrium.empty()) EquilibriumChecker(probe, points, findings).run();
}

}  // namespace dgcc::dsl

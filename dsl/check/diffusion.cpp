#include "dsl/check/diffusion.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dsl/passes/roles.h"

namespace dgcc::dsl {
namespace {

using Direction = std::array<double, 3>;

/// What each slope of each component adds to each diffusive flux, at one point.
class DiffusionTensor {
 public:
  DiffusionTensor(const Probe& probe, const PointValues& point)
      : entries_(probe.diffusion_tensor(point)),
        size_(probe.law().components),
        dim_(probe.law().dim) {}

  bool is_finite() const { return all_finite(entries_); }

  /// Of the flux along `normal`, for slopes along it.
  Spectrum spectrum(const Direction& normal) const {
    std::vector<double> matrix(size_ * size_);
    for (int row = 0; row < size_ * dim_; ++row) {
      for (int column = 0; column < size_ * dim_; ++column) {
        matrix[row / dim_ * size_ + column / dim_] +=
            normal.at(row % dim_) * at(row, column) * normal.at(column % dim_);
      }
    }
    return spectrum_of(matrix, size_);
  }

  /// Along which a component's own slope moves it least.
  Direction weakest_direction(int component) const {
    std::vector<double> block;
    for (int i = 0; i < dim_ * dim_; ++i) {
      block.push_back(at(component * dim_ + i / dim_, component * dim_ + i % dim_));
    }
    return least_direction(block, dim_);
  }

 private:
  double at(int flux, int slope) const { return entries_[slope * size_ * dim_ + flux]; }

  std::vector<double> entries_;
  int size_;
  int dim_;
};

void check_sample(const Probe& probe, const Sample& sample, std::vector<Direction> directions,
                  Findings& findings) {
  const Law& law = probe.law();
  const auto report = [&](const std::string& message) {
    findings.add("diffusion", law.diffusion.place, message, "this is a state " + sample.origin);
  };
  const DiffusionTensor tensor(probe, sample.point);
  if (!tensor.is_finite()) {
    return report(fmt::format(
        "the diffusion is not finite at the state {}; keep its factors finite, as max(a, 1e-6) "
        "does for a divisor",
        probe.describe(sample.point.state)));
  }
  for (int c = 0; c < law.components && law.dim > 1; ++c) {
    if (diffuses(law, c)) directions.push_back(tensor.weakest_direction(c));
  }
  std::vector<Spectrum> spectra;
  double round_off = 0;
  for (const Direction& normal : directions) {
    spectra.push_back(tensor.spectrum(normal));
    round_off = std::max(round_off, 0.01 * spectra.back().uncertainty);
  }
  const auto worst = std::ranges::find_if(
      spectra, [&](const Spectrum& spectrum) { return spectrum.lowest < -round_off; });
  if (worst == spectra.end()) return;
  report(fmt::format(
      "the diffusion runs backwards: {} {:.4g} at the state {}{}, so fine ripples grow without "
      "bound; check the signs, as in 'k * grad(a)' with k above 0",
      law.components == 1 ? "its coefficient is"
                          : "its matrix has an eigenvalue with the real part",
      worst->lowest, probe.describe(sample.point.state),
      law.dim == 1 ? "" : " along " + probe.describe(directions[worst - spectra.begin()])));
}

/// How far a component's outside value lies from the inside one, if no inside value changes that;
/// or else 0.
double fixed_gap(const StateDerivative& outside, const PointValues& inside, int c) {
  const double slope = outside.matrix(inside)[c * (inside.state.size() + 1)];
  const double gap = outside.values(inside)[c] - inside.state[c];
  const bool is_round_off = std::abs(gap) <= 1e-9 * std::abs(inside.state[c]);
  return std::abs(slope - 1) < 1e-6 && !is_round_off ? gap : 0;
}

void check_condition(const Probe& probe, int condition, const CheckPoints& points,
                     const std::vector<PointValues>& at_boundary, Findings& findings) {
  const Law& law = probe.law();
  const Boundary& boundary = law.boundaries[condition];
  // Where a value reads other components, one of them may answer for it.
  std::vector<std::pair<int, const Field*>> judged;
  int c = 0;
  for (const Field& variable : law.state) {
    for (const int end = c + static_cast<int>(variable.columns.size()); c < end; ++c) {
      if (!diffuses(law, c) || components_in(law, {boundary.outside[c]}) != std::vector{c})
        continue;
      judged.emplace_back(c, &variable);
    }
  }
  const Evaluator inflow(law, boundary.inflow);
  for (std::size_t i = 0; i < at_boundary.size(); ++i) {
    const BoundaryPoint& face = points.boundary[i];
    const PointValues& inside = at_boundary[i];
    if (face.condition != condition) continue;
    if (!all_finite(inside.state) || !probe.violation(inside).empty()) continue;
    if (!all_finite(inflow(inside))) {
      findings.add(fmt::format("given flux {}", condition), boundary.place,
                   fmt::format("the flux in 'diffusive' is not finite {}, at the state {}",
                               probe.where(inside), probe.describe(inside.state)));
    }
    const std::vector<double> is_given = probe.has_inflow(condition, inside);
    for (const auto& [component, variable] : judged) {
      if (!is_given.empty() && is_given[component] != 0) continue;
      const double gap = fixed_gap(probe.outside(condition), inside, component);
      if (gap == 0) continue;
      findings.warn(
          fmt::format("unheld {} {}", condition, face.side), boundary.place,
          fmt::format("'{0}' diffuses, and is left undetermined on {1} {2}: its outside value "
                      "differs from the inside one by {3:.4g}, whatever that is; "
                      "give the value that it is to have there, or its flux into the domain, as in "
                      "diffusive(self, {0} = ...)",
                      variable->name, face.name(), probe.where(inside), gap));
    }
  }
}

}  // namespace

void warn_of_jumping_factor(const Law& law, Findings& findings) {
  // A jump of 10 costs a melting front 1% of its heat, and one of 1000 a quarter.
  constexpr double harmless = 20;
  const Graph& graph = law.graph;
  for (const NodeId id : graph.dependents(law.diffusion.carried, bit(Input::State))) {
    if (graph[id].op != Op::Select) continue;
    const std::vector<NodeId>& operands = graph[id].operands;
    const std::vector<NodeId> branches{operands[1], operands[2]};
    if ((graph.inputs_of(branches) & ~bit(Input::Param)) != 0) continue;
    const std::vector<int> read = components_in(law, {operands[0]});
    if (read.size() != 1 || !diffuses(law, read[0])) continue;
    const std::vector<double> values = Evaluator(law, branches)({});
    const auto [low, high] = std::minmax({std::abs(values[0]), std::abs(values[1])});
    if (!(high > harmless * low)) continue;
    findings.warn(
        "jumping factor", law.diffusion.place,
        fmt::format("a factor of the diffusion jumps between {:.4g} and {:.4g} with the value that "
                    "diffuses, so a front may move at a wrong speed, even on a fine mesh; put the "
                    "factor's integral under 'grad', as in 'grad(max(a - 1, 0))' for "
                    "'(if a > 1 then 1 else 0) * grad(a)'",
                    values[0], values[1]));
  }
}

void check_diffusion(const Probe& probe, const std::vector<Sample>& samples,
                     const std::vector<Direction>& directions, Findings& findings) {
  for (const Sample& sample : samples) {
    if (findings.has("diffusion")) return;
    check_sample(probe, sample, directions, findings);
  }
}

void warn_of_backward_diffusion(const Probe& probe, const std::vector<PointValues>& states,
                                Findings& findings) {
  // A front's undershoot turns a degenerate diffusion round by next to nothing.
  constexpr double noticed_share = 0.01;
  const Law& law = probe.law();
  double largest = 0;
  double lowest = 0;
  const PointValues* worst = nullptr;
  for (const PointValues& point : states) {
    if (!all_finite(point.state) || !probe.violation(point).empty()) continue;
    const DiffusionTensor tensor(probe, point);
    if (!tensor.is_finite()) continue;
    for (int axis = 0; axis < law.dim; ++axis) {
      Direction normal{};
      normal.at(axis) = 1;
      const Spectrum spectrum = tensor.spectrum(normal);
      largest = std::max(largest, spectrum.radius);
      if (spectrum.lowest >= std::min(lowest, -spectrum.uncertainty)) continue;
      lowest = spectrum.lowest;
      worst = &point;
    }
  }
  if (!worst || -lowest < noticed_share * largest) return;
  findings.warn(
      "diffusion", law.diffusion.place,
      fmt::format("the diffusion has come to run backwards {}: it is {:.4g} at the state {}, so "
                  "fine ripples grow without bound; keep its factors from falling below 0, with "
                  "'max' or 'positive'",
                  probe.where(*worst), lowest, probe.describe(worst->state)));
}

void check_diffusive_boundary(const Probe& probe, const CheckPoints& points,
                              const std::vector<PointValues>& at_boundary, Findings& findings) {
  for (int condition = 0; condition < std::ssize(probe.law().boundaries); ++condition) {
    check_condition(probe, condition, points, at_boundary, findings);
  }
}

}  // namespace dgcc::dsl

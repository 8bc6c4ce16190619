#include "dsl/check/open_inflow.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dsl/passes/roles.h"

namespace dgcc::dsl {
namespace {

/// Whether the outside state is `self` or `cell_mean`, by its input.
bool repeats(const Law& law, const Boundary& boundary, Input input) {
  for (int c = 0; c < law.components; ++c) {
    const Node& node = law.graph[boundary.outside[c]];
    if (node.op != Op::Input || node.input != input || node.index != c) return false;
  }
  return true;
}

bool all_diffuse(const Law& law) {
  for (int c = 0; c < law.components; ++c) {
    if (!diffuses(law, c)) return false;
  }
  return true;
}

/// Whether AD = -DA, so that D turns each wave round. Walls are told so, without eigenvalues.
bool is_mirror(const std::vector<double>& a, const std::vector<double>& d, int size) {
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      double sum = 0;
      double terms = 0;
      for (int k = 0; k < size; ++k) {
        const double first = a[row * size + k] * d[k * size + column];
        const double second = d[row * size + k] * a[k * size + column];
        sum += first + second;
        terms += std::abs(first) + std::abs(second);
      }
      if (std::abs(sum) > 1e-6 * terms) return false;
    }
  }
  return true;
}

}  // namespace

bool may_be_open(const Law& law, const Boundary& boundary) {
  return law.graph.depends_on(boundary.outside, Input::State) ||
         (all_diffuse(law) && repeats(law, boundary, Input::Mean));
}

void warn_of_open_inflow(const Probe& probe, const BoundaryPoint& face, const PointValues& inside,
                         double least_speed, Findings& findings) {
  const Law& law = probe.law();
  const Boundary& boundary = law.boundaries[face.condition];
  const std::string kind = fmt::format("inflow {} {}", face.condition, face.side);
  if (!may_be_open(law, boundary) || findings.has(kind)) return;
  if (!all_finite(inside.state) || !probe.violation(inside).empty()) return;

  if (std::ranges::count(probe.has_inflow(face.condition, inside), 1) == law.components) return;

  // The waves on the face are those between its sides: nothing flows through a wall.
  const StateDerivative& outside = probe.outside(face.condition);
  PointValues between = inside;
  between.state = outside.values(inside);
  for (int c = 0; c < law.components; ++c)
    between.state[c] = (between.state[c] + inside.state[c]) / 2;
  const std::vector<double> waves = probe.flux_jacobian(between);
  std::vector<double> response = outside.matrix(inside);
  // To diffusion, a cell's mean is no other condition than its state.
  const bool is_mean = repeats(law, boundary, Input::Mean);
  for (int c = 0; c < law.components && is_mean; ++c) response[c * (law.components + 1)] = 1;
  if (!all_finite(waves) || !all_finite(response) || is_mirror(waves, response, law.components))
    return;
  const int open = count_repeated_waves(waves, response, law.components, least_speed);
  if (open == 0) return;

  const std::string entering =
      fmt::format("{} through {} {}",
                  open == 1                ? "a wave enters"
                  : open == law.components ? "all waves enter"
                                           : fmt::format("{} waves enter", open),
                  face.name(), probe.where(inside));
  const char* condition = is_mean                                ? "'cell_mean'"
                          : repeats(law, boundary, Input::State) ? "'self'"
                                                                 : "its condition";
  const char* consequence =
      all_diffuse(law)
          ? "the solution is left undetermined there, with only a zero diffusive flux assumed"
          : "errors can grow there without bound";
  findings.warn(
      kind, boundary.place,
      fmt::format(
          "{}, and {} gives {} no data, so {}; give the state outside, such as {}, or {}", entering,
          condition, open == 1 ? "it" : "them", consequence,
          law.initial.empty() ? "the one far away" : "'initial'",
          all_diffuse(law) ? "state the flux, as in diffusive(self, 0)" : "use 'cell_mean'"));
}

}  // namespace dgcc::dsl

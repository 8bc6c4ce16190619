#include "dsl/check/open_inflow.h"

#include <fmt/core.h>

#include <cmath>

namespace dgcc::dsl {
namespace {

bool is_self(const Law& law, const Boundary& boundary) {
  for (int c = 0; c < law.components; ++c) {
    const Node& node = law.graph[boundary.outside[c]];
    if (node.op != Op::Input || node.input != Input::State || node.index != c) return false;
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
  return law.graph.depends_on(boundary.outside, Input::State);
}

void warn_of_open_inflow(const Probe& probe, const BoundaryPoint& face, const PointValues& inside,
                         double least_speed, Findings& findings) {
  const Law& law = probe.law();
  const Boundary& boundary = law.boundaries[face.condition];
  const std::string kind = fmt::format("inflow {} {}", face.condition, face.side);
  if (!may_be_open(law, boundary) || findings.has(kind)) return;
  if (!all_finite(inside.state) || !probe.violation(inside).empty()) return;

  // The waves on the face are those between its sides: nothing flows through a wall.
  const StateDerivative& outside = probe.outside(face.condition);
  PointValues between = inside;
  between.state = outside.values(inside);
  for (int c = 0; c < law.components; ++c)
    between.state[c] = (between.state[c] + inside.state[c]) / 2;
  const std::vector<double> waves = probe.flux_jacobian(between);
  const std::vector<double> response = outside.matrix(inside);
  if (!all_finite(waves) || !all_finite(response) || is_mirror(waves, response, law.components))
    return;
  const int open = count_repeated_waves(waves, response, law.components, least_speed);
  if (open == 0) return;

  findings.warn(
      kind, boundary.place,
      fmt::format("{} through {} {}, and {} gives {} no data, so errors can grow there without "
                  "bound; give the state outside, such as {}, or use 'cell_mean'",
                  open == 1                ? "a wave enters"
                  : open == law.components ? "all waves enter"
                                           : fmt::format("{} waves enter", open),
                  face.side.empty() ? "an unnamed boundary" : "the boundary " + face.side,
                  probe.where(inside), is_self(law, boundary) ? "'self'" : "its condition",
                  open == 1 ? "it" : "them",
                  law.initial.empty() ? "the one far away" : "'initial'"));
}

}  // namespace dgcc::dsl

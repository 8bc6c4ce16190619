#pragma once

// Solves u = start + step * source(u) at one point. A lane stops as soon as it has converged, so
// its result does not depend on the others.

#include "templates/stiff/linear_system.h"

namespace dgcc::kernels {

constexpr int most_iterations = 80;
/// The last correction is this share of a value at most, which leaves an error of its square.
constexpr Scalar last_correction = is_double ? 1e-6 : 2e-4;
/// A value counts as at least this share of its variable's largest.
constexpr Scalar least_value = 1e-3;
/// In so many iterations a value stops at zero before it changes its sign. A source that saturates
/// is steepest there, and may have a pole or a false root beyond.
constexpr int careful_iterations = 3;

struct Solution {
  State u;
  Values<unknowns, Mask> has_failed;
};

/// Where `move` would take back nearly all of `last`.
DGCC_INLINE Mask undoes(const Unknowns& move, const Unknowns& last, const Unknowns& sizes) {
  Real overlap = 0;
  Real length = 0;
  for_each_unknown([&](int i) {
    const Real inverse = 1 / sizes[i];
    overlap += (move[i] * inverse) * (last[i] * inverse);
    length += (last[i] * inverse) * (last[i] * inverse);
  });
  return overlap < Scalar(-0.9) * length;
}

DGCC_INLINE Solution solve_point(const Arguments& arguments, const Inputs& in, const State& start,
                                 Real step) {
  const Values<fixed_parts> fixed = law::fixed_parts_of_source(in, start);
  Solution solution{start, {}};
  State& u = solution.u;
  Unknowns last_move{};
  Mask is_open = truth(true);
#pragma unroll 1
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    Linearised system(in, u, fixed, step);
    Unknowns move;
    for_each_unknown([&](int i) {
      const int c = component_of_unknown(i);
      move[i] = (start[c] - u[c]) + step * system.source[i];
    });
    const Mask is_stable = system.solve(move);

    Unknowns sizes;
    Mask is_far = truth(false);
    Mask is_defined = truth(true);
    for_each_unknown([&](int i) {
      const int c = component_of_unknown(i);
      sizes[i] = fabs(u[c]) + fabs(start[c]) +
                 (least_value * constant(arguments, constants.sizes + c) + tiny);
      const Real slight = last_correction * sizes[i];
      const Mask is_moving = !(fabs(move[i]) <= slight);
      // A source that grows by much within the step has a root that is no solution in time.
      const Mask has_outgrown = (!is_stable) & (fabs(u[c] - start[c]) > slight);
      Mask& has_failed = solution.has_failed[i];
      has_failed = (is_open & (is_moving | has_outgrown)) | ((!is_open) & has_failed);
      is_far |= is_moving;
      is_defined &= is_finite(move[i]);
    });
    if (!any_lane(is_open & is_far)) {
      for_each_unknown([&](int i) {
        Real& value = u[component_of_unknown(i)];
        value = select(is_open, value + move[i], value);
      });
      break;
    }
    // The last move went too far if it left the source's domain, or if this one would undo it.
    Mask goes_back = !is_defined;
    if (iteration > 0) goes_back |= is_far & undoes(move, last_move, sizes);
    for_each_unknown([&](int i) {
      Real& value = u[component_of_unknown(i)];
      const Mask stops =
          truth(iteration < careful_iterations) & is_far & (value * (value + move[i]) < 0);
      const Real change = select(goes_back, last_move[i] / -2, select(stops, -value, move[i]));
      last_move[i] = select(goes_back, -change, change);
      value = select(is_open, value + change, value);
    });
    is_open &= is_far;
  }
  return solution;
}

}  // namespace dgcc::kernels

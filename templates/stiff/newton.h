#pragma once

// Solves u = start + step * source(u) at one point. A lane stops as soon as it has converged, so
// its result does not depend on the others.

#include "templates/stiff/linear_system.h"

namespace dgcc::kernels {

constexpr int most_iterations = 80;
/// The last correction is this share of a value at most, which leaves an error of its square.
constexpr Scalar last_correction = is_double ? 1e-8 : 2e-4;
/// A value counts as at least this share of its variable's largest.
constexpr Scalar least_value = 1e-3;
/// In so many iterations a value stops at zero before it changes its sign. A source that saturates
/// is steepest there, and may have a pole or a false root beyond.
constexpr int careful_iterations = 3;

struct Solution {
  State u;
  Values<unknowns, Mask> has_failed;
};

DGCC_INLINE Solution solve_point(const Arguments& arguments, const Inputs& in, const State& start,
                                 Real step) {
  const Values<fixed_parts> fixed = law::fixed_parts_of_source(in, start);
  State u = start;
  Unknowns last_move{};
  Solution solution{};
  Mask is_open = truth(true);
#pragma unroll 1
  for (int iteration = 0; iteration < most_iterations && any_lane(is_open); ++iteration) {
    Linearised system(in, u, fixed, step);
    Unknowns move;
    for_each_unknown([&](int i) {
      const int c = component_of_unknown(i);
      move[i] = (start[c] - u[c]) + step * system.source[i];
    });
    const Mask is_stable = system.solve(move);

    Values<unknowns, Mask> is_far;
    Mask any_is_far = truth(false);
    Mask is_defined = truth(true);
    Real overlap = 0;
    Real last_length = 0;
    for_each_unknown([&](int i) {
      const int c = component_of_unknown(i);
      const Real size = fabs(u[c]) + fabs(start[c]) +
                        (least_value * constant(arguments, constants.sizes + c) + tiny);
      // A source that grows by much within the step has a root that is no solution in time.
      const Mask has_outgrown = (!is_stable) & (fabs(u[c] - start[c]) > last_correction * size);
      const Mask is_moving = !(fabs(move[i]) <= last_correction * size);
      is_far[i] = is_moving | has_outgrown;
      any_is_far |= is_moving;
      is_defined &= is_finite(move[i]);
      if (iteration == 0) return;
      const Real inverse = 1 / size;
      overlap += (move[i] * inverse) * (last_move[i] * inverse);
      last_length += (last_move[i] * inverse) * (last_move[i] * inverse);
    });
    // The last move went too far if it left the source's domain, or if this one would undo it.
    const Mask goes_back = any_is_far & ((!is_defined) | (overlap < Scalar(-0.9) * last_length));
    for_each_unknown([&](int i) {
      Real& value = u[component_of_unknown(i)];
      const Mask stops =
          truth(iteration < careful_iterations) & any_is_far & (value * (value + move[i]) < 0);
      const Real change = select(goes_back, last_move[i] / -2, select(stops, -value, move[i]));
      last_move[i] = select(goes_back, -change, change);
      value = select(is_open, value + change, value);
      solution.has_failed[i] = (is_open & is_far[i]) | ((!is_open) & solution.has_failed[i]);
    });
    is_open &= any_is_far;
  }
  solution.u = u;
  return solution;
}

}  // namespace dgcc::kernels

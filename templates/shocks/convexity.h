#pragma once

// Where a flux is not convex, a shock's jump depends on its inner profile. Unless viscosity
// resolves that, the solution converges to one that breaks the entropy condition.

#include "templates/element/medium.h"
#include "templates/law/magnitudes.h"
#include "templates/shocks/directions.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr bool minds_convexity = !is_linear && detector == Detector::Auto;
constexpr int span_intervals = lone_active >= 0 ? 64 : 16;

struct Segment {
  State from;
  State to;
  Real filled = 1;  ///< The share of it that the cell holds.

  DGCC_INLINE State at(int i) const {
    State u;
    unrolled<components>(
        [&](int c) { u[c] = from[c] + (to[c] - from[c]) * (Scalar(i) / span_intervals); });
    return u;
  }
};

/// The node's state that differs most from another, in units of the components' sizes.
DGCC_INLINE State farthest_state(const Block& block, Tile state, const State& from) {
  State per_size;
  unrolled<components>([&](int c) {
    const Real size = constant(block.arguments, constants.sizes + c);
    per_size[c] = select(size > tiny, 1 / size, Real(0));
  });
  State farthest = from;
  Real most = 0;
#pragma unroll 1
  for (int node = 0; node < sizes.nodes; ++node) {
    const State u = load<components>(state + node * components);
    Real square = 0;
    unrolled<components>([&](int c) {
      const Real difference = (u[c] - from[c]) * per_size[c];
      if (is_active(c)) square += difference * difference;
    });
    unrolled<components>([&](int c) { farthest[c] = select(square > most, u[c], farthest[c]); });
    most = greater(square, most);
  }
  return farthest;
}

/// States that span what the cell's waves pass through: a scalar law's whole range, and else those
/// of two nodes that lie far apart.
DGCC_INLINE Segment span_of_states(const Block& block, Tile state) {
  const State first = farthest_state(block, state, block.mean_of_corners(state));
  Segment span{first, farthest_state(block, state, first)};
  if constexpr (lone_active >= 0) {
    const auto given = [&](int index) { return constant(block.arguments, index); };
    const Scalar size = given(constants.sizes + lone_active);
    const Real held = fabs(span.to[lone_active] - span.from[lone_active]);
    span.from[lone_active] = sensor_is_state ? given(constants.sensor_lows) : -size;
    span.to[lone_active] = sensor_is_state ? given(constants.sensor_highs) : size;
    span.filled = held / (span.to[lone_active] - span.from[lone_active]);
  }
  return span;
}

/// For each variable, at its first component: the product of its parts of two states.
DGCC_INLINE State products_by_variable(const State& a, const State& b) {
  State sums{};
  unrolled<components>([&](int c) { sums[first_of_variable(c)] += a[c] * b[c]; });
  return sums;
}

/// How the flux along one direction runs through a span of states. A vector variable is judged
/// whole, so that its axes do not matter; its figures stand at its first component.
struct FluxCourse {
  State here{};
  State rise{};
  State sharpest_bend{};
  State reversal{};  ///< Below zero once a bend has run against an earlier one.
  State steepest{};
  State variation{};

  DGCC_INLINE void extend(int i, const State& flux, const State& noise) {
    State next_rise;
    State bend;
    unrolled<components>([&](int c) {
      next_rise[c] = i >= 1 ? flux[c] - here[c] : Real(0);
      bend[c] = i >= 2 ? next_rise[c] - rise[c] : Real(0);
    });
    here = flux;
    rise = next_rise;
    const State lengths = unsquared(magnitudes(rise, ByVariable{}), ByVariable{});
    const State squares = products_by_variable(bend, bend);
    const State against = products_by_variable(bend, sharpest_bend);
    const State sharpest = products_by_variable(sharpest_bend, sharpest_bend);
    unrolled<components>([&](int c) {
      const int first = first_of_variable(c);
      const Mask is_real = squares[first] > noise[first] * noise[first];
      sharpest_bend[c] =
          select(is_real & (squares[first] > sharpest[first]), bend[c], sharpest_bend[c]);
      reversal[c] = select(is_real, lesser(against[c], reversal[c]), reversal[c]);
      steepest[c] = greater(lengths[c], steepest[c]);
      variation[c] += lengths[c];
    });
  }
};

DGCC_INLINE FluxCourse course_along(const Inputs& in, const Segment& span,
                                    const Vector& direction) {
  FluxCourse course;
  State noise{};
#pragma unroll 1
  for (int i = 0; i <= span_intervals; ++i) {
    const Gradient flux = law::flux(in, span.at(i));
    // Of the whole flux, as its part along a direction may be nothing but round-off.
    State size{};
    unrolled<components * dim>([&](int k) { size[first_of_variable(k / dim)] += fabs(flux[k]); });
    unrolled<components>([&](int c) { noise[c] = greater(100 * epsilon * size[c], noise[c]); });
    course.extend(i, along(flux, direction), noise);
  }
  return course;
}

/// The factor on the viscosity. It is 1 unless, in some direction, each variable's flux that curves
/// at all curves both ways, as a gas's flux of momentum never does. The narrower the flux's steep
/// part, the thinner is the layer of the profile that has to be resolved.
DGCC_INLINE Real factor_for_convexity(const Block& block, Inputs in, const Segment& span) {
  if constexpr (!minds_convexity) return 1;
  locate_centre(block, in);
  const Directions looking = directions_of(block);
  // A weak shock cannot reach across both the steep part and the flat one.
  const Real reach = lesser(greater(5 * span.filled - Scalar(0.75), 0), 1);
  Real factor = 1;
  for_each<directions>([&](int own) {
    Vector direction = looking[0];
    unrolled<directions>([&](int d) { direction = d == own ? looking[d] : direction; });
    const FluxCourse course = course_along(in, span, direction);
    const State bends = products_by_variable(course.sharpest_bend, course.sharpest_bend);
    Mask both_ways = truth(false);
    Mask one_way = truth(false);
    Real narrowness = 1;
    unrolled<components>([&](int c) {
      if (!is_active(c)) return;
      const int first = first_of_variable(c);
      const Mask is_inflected = course.reversal[first] < 0;
      both_ways |= is_inflected;
      one_way |= (bends[first] > 0) & !is_inflected;
      const Real over_mean = course.steepest[first] * span_intervals / course.variation[first];
      narrowness = select(is_inflected,
                          greater(Scalar(0.45) * over_mean - Scalar(0.55), narrowness), narrowness);
    });
    const Real raised = Scalar(1.5 + sizes.order / 8.0) * (1 + reach * (narrowness - 1));
    factor = select(both_ways & !one_way, greater(raised, factor), factor);
  });
  return largest_in_cell(factor);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

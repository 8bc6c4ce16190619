#pragma once

// Where a flux is not convex, a shock's jump depends on its inner profile. Unless viscosity
// resolves that, the solution converges to one that breaks the entropy condition.

#include "generated/law.h"
#include "templates/element/block.h"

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

/// States that span what the cell's waves pass through: a scalar law's whole range, and else those
/// of the nodes with the first sensor's extremes.
DGCC_INLINE Segment span_of_states(const Block& block, Inputs in, Tile state) {
  Segment span{load<components>(state), load<components>(state)};
  Real low = infinity();
  Real high = -infinity();
#pragma unroll 1
  for (int node = 0; node < sizes.nodes; ++node) {
    const State u = load<components>(state + node * components);
    const Real value = law::sensor(in, u)[0];
    unrolled<components>([&](int c) {
      span.from[c] = select(value < low, u[c], span.from[c]);
      span.to[c] = select(value > high, u[c], span.to[c]);
    });
    low = lesser(value, low);
    high = greater(value, high);
  }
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

/// The factor on the viscosity. It is 1 unless, along some axis, each component's flux that curves
/// at all curves both ways, as a gas's flux of momentum never does. The narrower the flux's steep
/// part, the thinner is the layer of the profile that has to be resolved.
DGCC_INLINE Real factor_for_convexity(const Block& block, Inputs in, const Segment& span) {
  if constexpr (!minds_convexity) return 1;
  in.x = block.centre();
  Gradient before{};
  Gradient here{};
  Gradient least{};
  Gradient most{};
  Gradient steepest{};
  Gradient variation{};
#pragma unroll 1
  for (int i = 0; i <= span_intervals; ++i) {
    const Gradient after = law::flux(in, span.at(i));
    unrolled<components * dim>([&](int k) {
      const Real bend = before[k] - 2 * here[k] + after[k];
      const Real noise = 100 * epsilon * (fabs(before[k]) + fabs(after[k]));
      if (i < 1) return;
      steepest[k] = greater(fabs(after[k] - here[k]), steepest[k]);
      variation[k] += fabs(after[k] - here[k]);
      if (i < 2) return;
      least[k] = lesser(bend + noise, least[k]);
      most[k] = greater(bend - noise, most[k]);
    });
    before = here;
    here = after;
  }
  Real factor = 1;
  unrolled<dim>([&](int axis) {
    Mask both_ways = truth(false);
    Mask one_way = truth(false);
    Real narrowness = 1;
    unrolled<components>([&](int c) {
      const int k = c * dim + axis;
      if (!is_active(c)) return;
      const Mask is_inflected = (least[k] < 0) & (most[k] > 0);
      both_ways |= is_inflected;
      one_way |= (least[k] < 0) != (most[k] > 0);
      const Real over_mean = steepest[k] * span_intervals / variation[k];
      narrowness = select(is_inflected,
                          greater(Scalar(0.45) * over_mean - Scalar(0.55), narrowness), narrowness);
    });
    // A weak shock cannot reach across both the steep part and the flat one.
    const Real reach = lesser(greater(5 * span.filled - Scalar(0.75), 0), 1);
    const Real raised = Scalar(1.5 + sizes.order / 8.0) * (1 + reach * (narrowness - 1));
    factor = select(both_ways & !one_way, greater(raised, factor), factor);
  });
  return factor;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

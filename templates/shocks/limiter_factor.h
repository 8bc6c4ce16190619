#pragma once

// How far a cell has to be scaled for its positive quantities to hold at every checked point.

#include "generated/basis.h"
#include "templates/element/faces.h"
#include "templates/element/medium.h"
#include "templates/shocks/directions.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A quantity is too low under this share of its value at the mean: round-off could turn its sign.
constexpr Scalar least_share = is_double ? 1e-9 : 1e-4;
/// The share that scaling restores. Ratios such as a velocity are wild where it is much less.
constexpr Scalar restored_share = 0.01;
/// Under this share a point is nearly empty, and may not be much faster than the mean: else the
/// edge of a vacuum speeds up without bound.
constexpr Scalar thin_share = 0.3;
constexpr Scalar most_speed_ratio = 2;

/// Puts the state at the volume's and the faces' points into `points`.
DGCC_INLINE void to_flux_points(const Block& block, Tile nodes, Tile points, Tile spare) {
  to_points(block.matrices(), nodes, Buffers{points, spare}.after(volume_products));
  for_each_face_batch([&](int first_face) {
    const Tile result = points + checked_face_point(first_face, 0) * components;
    const Buffers values = Buffers{result, spare}.after(face_products);
    for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
      store(values.held + place * components, own_trace(nodes, face, node));
    });
    barrier();
    to_face_points<components>(block, values);
  });
}

DGCC_INLINE bool is_in_group(int quantity, int group) {
  return law::bound_groups == 1 || law::group_of_bound(quantity) == group;
}

/// How much of its distance from the anchor a point's state has to lose. The first quantity that is
/// too low decides; the estimate is exact if that is linear, and safe if it is concave.
DGCC_INLINE Real excess_at(const Inputs& in, const Directions& looking, const State& anchor,
                           const State& u, const Values<positives>& floors, int group) {
  auto at_anchor = law::positive(in, anchor);
  auto here = law::positive(in, u);
  unrolled<positives>([&](int q) {
    at_anchor[q] -= floors[q];
    here[q] -= floors[q];
  });
  Real excess = 0;
  Mask thin = truth(false);
  unrolled<positives>([&](int q) {
    if (is_in_group(q, group)) thin |= !(here[q] >= thin_share * at_anchor[q]);
  });
  if (!any_lane(thin)) return excess;
  if (group == 0) {
    const Real ratio =
        most_speed_ratio * fastest_along(looking, in, anchor) / fastest_along(looking, in, u);
    excess = select(thin & (ratio < 1), Real(0.1), excess);
  }
  unrolled<positives>([&](int k) {
    const int q = positives - 1 - k;
    if (!is_in_group(q, group)) return;
    const Real estimate = (restored_share * at_anchor[q] - here[q]) / (at_anchor[q] - here[q]);
    const Real usable = select((estimate > 0) & (estimate <= 1), estimate, Real(0.5));
    excess = select(here[q] >= least_share * at_anchor[q], excess, usable);
  });
  return excess;
}

/// The factor on a cell's departure from its anchor that makes every checked point admissible.
DGCC_INLINE Real admissible_factor(const Block& block, Tile nodes, Tile points, const State& mean,
                                   const Values<positives>& floors, Mask wanted, int group) {
  constexpr int attempts = 2 * positives + 6;
  Inputs in = uniform_inputs(block.arguments);
  const Directions looking = directions_of(block);
  Real factor = 1;
#pragma unroll 1
  for (int attempt = 0; attempt <= attempts; ++attempt) {
    Real excess = 0;
    for_each<sizes.checked_points()>([&](int point) {
      const int node = point - checked_node(0);
      State u =
          load<components>(node < 0 ? points + point * components : nodes + node * components);
      locate(block, point, in);
      const State anchor = law::anchor(group, in, u, mean);
      unrolled<components>([&](int c) { u[c] = anchor[c] + factor * (u[c] - anchor[c]); });
      excess = greater(excess, excess_at(in, looking, anchor, u, floors, group));
    });
    excess = select(wanted, largest_in_cell(excess), Real(0));
    if (!any_in_block(excess > 0)) break;
    factor *= attempt < attempts ? 1 - excess : select(excess > 0, Real(0), Real(1));
  }
  return factor;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// States at the very edge of the admissible ones. A cold gas in motion has a pressure that is a
// difference of large terms, and so is zero only to round-off, of either sign.

#include "generated/law.h"

namespace dgcc::kernels {

constexpr Scalar edge_share = (is_double ? 64 : 8) * epsilon;

struct Edge {
  Real slack;    ///< What round-off in the state can make of the quantity.
  State inward;  ///< A change of that size, which raises it.
};

DGCC_INLINE Edge edge_of(const Inputs& in, const State& u, int quantity) {
  Edge edge{};
  const Real here = law::positive(in, u)[quantity];
  unrolled<components>([&](int c) {
    State moved = u;
    moved[c] += edge_share * u[c];
    const Real gain = law::positive(in, moved)[quantity] - here;
    edge.slack += greater(fabs(gain), 0);
    edge.inward[c] = select(fabs(gain) > 0, sign(gain) * edge_share * u[c], Real(0));
  });
  return edge;
}

/// Moves a state that lies within round-off of the edge just inside it, and tells where it did.
/// A species needs no such margin, as no root is taken of it.
DGCC_INLINE Mask move_inside(const Inputs& in, State& u) {
  Mask any = truth(false);
  unrolled<positives>([&](int q) {
    if (law::group_of_bound(q) != 0) return;
    const Edge edge = edge_of(in, u, q);
    const Real value = law::positive(in, u)[q];
    const Mask is_near = (value >= -edge.slack) & (value < edge.slack / 2);
    unrolled<components>([&](int c) { u[c] = select(is_near, u[c] + 2 * edge.inward[c], u[c]); });
    any |= is_near;
  });
  return any;
}

/// The least value of each quantity that counts as not negative.
DGCC_INLINE Values<positives> floors_at(const Inputs& in, const State& u) {
  Values<positives> floors{};
  unrolled<positives>([&](int q) {
    if (law::group_of_bound(q) != 0) floors[q] = -edge_of(in, u, q).slack;
  });
  return floors;
}

}  // namespace dgcc::kernels

#pragma once

// Keeps a gradient's flux from draining a side of a face.

#include "generated/law.h"

namespace dgcc::kernels {
namespace {

DGCC_INLINE Real reach_at(Real speed) { return Scalar(0.25) / (fabs(speed) + tiny); }

/// False where `bearable_flux` is sure to leave the flux as it is, at this speed or a higher one.
DGCC_INLINE Mask may_drain(const Inputs& in, const State& inside, const State& outside,
                           const State& flux, Real speed) {
  Mask may = truth(false);
  const auto test = [&](const State& u, Real amount) {
    State moved;
    unrolled<components>([&](int c) { moved[c] = u[c] + amount * flux[c]; });
    unrolled<positives>([&](int q) {
      may |= !(law::positive(in, moved)[q] >= Scalar(0.1) * law::positive(in, u)[q]);
    });
  };
  test(inside, reach_at(speed));
  test(outside, -reach_at(speed));
  return may;
}

/// The share of a flux that both sides can bear for a `reach` of inverse speed without one of their
/// positive quantities turning negative. A gradient would else drain a cold cell beside a shock at
/// a rate that no time step is short enough for (compare Zhang, J. Comput. Phys. 328, 2017).
DGCC_INLINE Real bearable_share(const Inputs& in, const State& inside, const State& outside,
                                const State& flux, Real reach, int group) {
  const auto after = [&](const State& u, Real amount) {
    State moved;
    unrolled<components>([&](int c) { moved[c] = u[c] + amount * flux[c]; });
    return law::positive(in, moved);
  };
  const auto share_of = [&](const State& u, Real amount) {
    Real share = 1;
    unrolled<positives>([&](int q) {
      if (law::group_of_bound(q) != group) return;
      // Continuous in the state, so that the two sides agree to round-off and conserve.
      const Real now = law::positive(in, u)[q];
      const Real loss = now - after(u, share * amount)[q];
      const Real allowed = Scalar(0.9) * now;
      if (any_lane(loss > allowed)) share *= select(loss > allowed, greater(allowed / loss, 0), 1);
    });
    return share;
  };
  return lesser(share_of(inside, reach), share_of(outside, -reach));
}

/// Cuts a face's flux to what the positive quantities of both sides can bear.
DGCC_INLINE State bearable_flux(const Inputs& in, const State& inside, const State& outside,
                                State mean, Real speed) {
  const Real reach = reach_at(speed);
  State middle;
  unrolled<components>([&](int c) { middle[c] = (inside[c] + outside[c]) / 2; });
  unrolled<law::bound_groups>([&](int group) {
    const Real share = bearable_share(in, inside, outside, mean, reach, group);
    // A species that is cut off moves as its anchor does, which leaves the rest alone.
    State moved;
    unrolled<components>([&](int c) { moved[c] = middle[c] + reach * mean[c]; });
    const State from = law::anchor(group, in, middle, middle);
    const State to = law::anchor(group, in, moved, middle);
    unrolled<components>([&](int c) {
      const Real spared = group == 0 ? Real(0) : (to[c] - from[c]) / reach;
      mean[c] = select(share < 1, spared + share * (mean[c] - spared), mean[c]);
    });
  });
  return mean;
}

}  // namespace
}  // namespace dgcc::kernels

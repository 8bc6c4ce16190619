#pragma once

// The artificial viscosity, by the incomplete interior penalty method. A cell's gradient then needs
// no neighbour, so each cell stores its viscous flux on its faces before a stage reads both sides'.

#include "templates/element/faces.h"
#include "templates/element/medium.h"
#include "templates/shocks/stretch.h"
#include "templates/shocks/viscosity_field.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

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
  const Real reach = Scalar(0.25) / (fabs(speed) + tiny);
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

struct ViscousTerm : NoTerm {
  static constexpr bool needs_gradient = true;

  const Block& block;
  ViscosityField field;

  DGCC_INLINE void add_volume(const VolumePoint& point, VolumeSums& sums) const {
    const Viscosity nu = field.at(block, point.number);
    Gradient flux = viscous_flux(block, point.in, point.u, point.gradient, nu,
                                 block.plain_metric(point.number));
    // The select keeps a cell's result the same whatever else its block holds.
    unrolled<components * dim>([&](int k) { flux[k] = select(nu.across > 0, -flux[k], Real(0)); });
    sums.add_flux(point, flux);
  }

  /// None crosses a boundary, so that walls conserve; nor a face at which the state has to jump.
  DGCC_INLINE void add_face(const FacePoint& point, FaceSums& sums) const {
    const int face = point.face;
    Inputs in = point.in;
    in.nu =
        viscosity_across_face(block, face, field.at(block, checked_face_point(face, point.number)));
    in.penalty = block.outline[geometry.penalties + face];
    Mask acts = (in.nu > 0) & (block.outline[geometry.conditions + face] == 0);
    if constexpr (has_interfaces) acts &= !is_interface(block, face);
    if constexpr (has_floor) acts &= (in.shore[0] == 0) & (in.shore[1] == 0);
    const State own =
        load<components>(block.traces() + (face * sizes.face_points + point.number) * components);
    // Where nu is 0 the neighbour's block may not have written its traces.
    const State other = traces_across(block, face)[point.number];
    State mean;
    unrolled<components>([&](int c) { mean[c] = select(acts, (own[c] - other[c]) / 2, Real(0)); });
    mean = bearable_flux(in, point.inside, point.outside, mean, sums.speed);
    const State penalty = law::penalty(in, point.inside, point.outside);
    unrolled<components>([&](int c) {
      sums.flux[c] -= select(acts, point.weight * (penalty[c] + mean[c]), Real(0));
    });
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Physical diffusion, from what templates/diffusion/diffuse.h has stored.

#include "templates/diffusion/diffusive_rate.h"
#include "templates/element/faces.h"
#include "templates/terms/bearable.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

struct DiffusiveTerm : NoTerm {
  const Block& block;

  DGCC_INLINE void add_face(const FacePoint& point, FaceSums& sums) const {
    if constexpr (diffusing > 0) {
      const Tile own = diffusive_trace(block, point.face, point.number);
      State flux = shared_flux(point, own);
      const Mask is_inside = block.outline[geometry.conditions + point.face] == 0;
      if (any_lane(is_inside &
                   may_drain(point.in, point.inside, point.outside, flux, sums.speed))) {
        const auto speed = [&](const Inputs& in, const State& u) {
          return diffusive_speed(block, point.face, in, u);
        };
        Inputs across = point.in;
        across.field = across.outside_field;
        flux = bearable_flux(point.in, point.inside, point.outside, flux,
                             fabs(sums.speed) + greater(speed(point.in, point.inside),
                                                        speed(across, point.outside)));
      }
      for_each_diffusing(
          [&](int, int c) { sums.flux[c] -= point.weight * select(is_inside, flux[c], own[c]); });
      // A side that holds only a wave lets through only that wave, with all its components.
      if (diffusing == components || !on_boundary(block, point.face)) return;
      unrolled<components>([&](int c) {
        if (!diffuses(c)) sums.flux[c] -= select(is_inside, Real(0), point.weight * own[c]);
      });
    }
  }

  /// Adds the volume's term to a rate that has the reference mass matrix inverted.
  DGCC_INLINE void add_stored(Tile rate) const {
    if constexpr (diffusing > 0) {
      const Tile stored = block.field(block.arguments.diffused);
      for_each<sizes.nodes>([&](int node) {
        for_each_diffusing(
            [&](int, int c) { rate[node * components + c] += stored[node * components + c]; });
      });
      barrier();
    }
  }

 private:
  DGCC_INLINE State shared_flux(const FacePoint& point, Tile own) const {
    const State other =
        traces_across(block, point.face, block.arguments.diffusive_traces)[point.number];
    const State share = law::own_share(point.in, point.inside, point.outside);
    const State pull = law::flux_of_jump(point.in, point.inside, point.outside);
    State flux{};
    for_each_diffusing([&](int, int c) {
      flux[c] = share[c] * own[c] - (1 - share[c]) * other[c] +
                diffusive_penalty(block, point.face) * pull[c];
    });
    return flux;
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

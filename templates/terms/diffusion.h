#pragma once

// Physical diffusion, from what templates/diffusion/diffuse.h has stored.

#include "generated/basis.h"
#include "templates/diffusion/diffusive_rate.h"
#include "templates/element/prefetch.h"
#include "templates/terms/bearable.h"
#include "templates/terms/shore.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

struct DiffusiveTerm : NoTerm {
  const Block& block;
  Tile integrand;  ///< A face's slots hold the neighbour's flux until they are filled.

  /// In a loop of their own, the gathers wait for memory together. Each thread gathers what it will
  /// use.
  DGCC_INLINE void prepare_faces(int first_face) const {
    if constexpr (diffusing > 0) {
      const void* traces = block.arguments.diffusive_traces;
      const Across first = traces_across(block, first_face, traces);
      for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int /*place*/) {
        const State other = (face_batch == 1 ? first : traces_across(block, face, traces))[point];
        for_each_diffusing([&](int, int c) { slot(face, point)[c] = other[c]; });
      });
      prefetch_far_traces(block, first_face);
    }
  }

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
  DGCC_INLINE Tile slot(int face, int point) const {
    return integrand + face_slot(face, point) * components;
  }

  DGCC_INLINE State shared_flux(const FacePoint& point, Tile own) const {
    const Tile other = slot(point.face, point.number);
    const State share = law::own_share(point.in, point.inside, point.outside);
    const State pull = law::flux_of_jump(point.in, point.inside, point.outside);
    State flux{};
    for_each_diffusing([&](int, int c) {
      flux[c] = share[c] * own[c] - (1 - share[c]) * other[c] +
                diffusive_penalty(block, point.face) * pull[c];
      if constexpr (has_floor) flux[c] = select(is_beside_shore(point.in), Real(0), flux[c]);
    });
    return flux;
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

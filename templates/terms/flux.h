#pragma once

#include "templates/element/medium.h"
#include "templates/law/speeds.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The conservative flux; and on the faces the numerical one, with what products add there.
struct FluxTerm : NoTerm {
  const Cells& cells;

  DGCC_INLINE void add_volume(const VolumePoint& point, VolumeSums& sums) const {
    const auto fluxes = law::reference_fluxes(point.in, point.u, point.metric);
    unrolled<dim * components>(
        [&](int k) { sums.fluxes[k / components][k % components] += fluxes[k]; });
  }

  DGCC_INLINE void add_face(const FacePoint& point, FaceSums& sums) const {
    auto flux_and_speed = riemann(point.in, point.inside, point.outside, point.weight);
    if constexpr (has_floor) mend_on_uneven_floor(point, flux_and_speed);
    if constexpr (has_interfaces) mend_at_interface(point, flux_and_speed);
    unrolled<components>([&](int c) { sums.flux[c] += flux_and_speed[c]; });
    sums.speed += flux_and_speed[components];
  }

 private:
  using FluxAndSpeed = Values<components + 1>;

  DGCC_INLINE static void mend_on_uneven_floor(const FacePoint& point, FluxAndSpeed& values) {
    const Mask is_uneven = law::is_uneven(point.in, point.inside, point.outside)[0];
    if (!any_lane(is_uneven)) return;
    FluxAndSpeed mended = law::uneven_face(point.in, point.inside, point.outside);
    unrolled<components>([&](int c) { mended[c] *= point.weight; });
    unrolled<components + 1>([&](int k) { values[k] = select(is_uneven, mended[k], values[k]); });
  }

  DGCC_INLINE void mend_at_interface(const FacePoint& point, FluxAndSpeed& values) const {
    Mask jumps = is_interface(cells, point.face);
    if (!any_lane(jumps)) return;
    const auto split = law::interface(point.in, point.inside, point.outside);
    const Real share = split[components];
    jumps &= share > 0;
    unrolled<components>([&](int c) { jumps &= is_finite(split[c]); });
    unrolled<components>([&](int c) {
      const Real blend = share * point.weight * split[c] + (1 - share) * values[c];
      values[c] = select(jumps, blend, values[c]);
    });
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

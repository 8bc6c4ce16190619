#pragma once

#include "templates/law/speeds.h"
#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The conservative flux, and the numerical one on the faces.
struct FluxTerm : NoTerm {
  DGCC_INLINE void add_volume(const VolumePoint& point, VolumeSums& sums) const {
    const auto fluxes = law::reference_fluxes(point.in, point.u, point.metric);
    unrolled<dim * components>(
        [&](int k) { sums.fluxes[k / components][k % components] += fluxes[k]; });
  }

  DGCC_INLINE void add_face(const FacePoint& point, FaceSums& sums) const {
    const auto flux_and_speed = riemann(point.in, point.inside, point.outside, point.weight);
    unrolled<components>([&](int c) { sums.flux[c] += flux_and_speed[c]; });
    sums.speed += flux_and_speed[components];
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

#include "templates/terms/term.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The conservative flux, and the numerical one on the faces.
struct FluxTerm : NoTerm {
  DGCC_INLINE void add_volume(const VolumePoint& point, VolumeSums& sums) const {
    const Gradient flux = law::flux(point.in, point.u);
    unrolled<components * dim>([&](int k) { sums.flux[k] += flux[k]; });
  }

  DGCC_INLINE void add_face(const FacePoint& point, FaceSums& sums) const {
    const auto flux_and_speed = law::riemann(point.in, point.inside, point.outside);
    unrolled<components>([&](int c) { sums.flux[c] += flux_and_speed[c]; });
    sums.speed += flux_and_speed[components];
  }
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

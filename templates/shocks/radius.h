#pragma once

// Estimates of the operator's spectral radius, as runtime/element/stability.h describes.

#include "templates/shocks/viscosity_field.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

using FaceSpeeds = Values<sizes.faces>;

DGCC_INLINE FaceSpeeds face_speeds(Tile at_points) {
  FaceSpeeds speeds{};
  unrolled<sizes.faces>([&](int face) {
    for (int point = 0; point < sizes.face_points; ++point) {
      speeds[face] = greater(fabs(at_points[face * sizes.face_points + point]), speeds[face]);
    }
  });
  return speeds;
}

DGCC_INLINE Real radius_of(const Block& block, const FaceSpeeds& speeds) {
  Real radius = 0;
  constexpr int together = sizes.tensor ? 2 : sizes.faces;
  unrolled<sizes.faces / together>([&](int set) {
    Real largest = 0;
    unrolled<together>([&](int k) {
      const int face = set * together + k;
      const Real rate = speeds[face] * block.outline[geometry.inverse_heights + face];
      largest = greater(largest, rate);
      radius += other_faces * rate;
    });
    radius += (strongest_face - other_faces) * largest;
  });
  return radius;
}

DGCC_INLINE Real viscous_radius(const Block& block, const ViscosityField& viscosity) {
  const Viscosity nu = viscosity.largest();
  FaceSpeeds speeds;
  unrolled<sizes.faces>([&](int face) {
    speeds[face] =
        viscosity_across_face(block, face, nu) * block.outline[geometry.penalties + face];
  });
  return viscous_factor * radius_of(block, speeds);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

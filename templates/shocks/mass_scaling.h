#pragma once

// Viscosity makes a cell's highest modes stiff. They are given more mass there, so that the cells
// at a shock do not shorten the step of all the others. Means, and steady states, stay as they are.

#include "generated/basis.h"
#include "templates/shocks/radius.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The other detectors give the published methods.
constexpr bool scales_mass = detector == Detector::Auto && scaling_gain > 0;

/// Just enough to cancel what viscosity adds to the spectral radius, but at most 1.
DGCC_INLINE Real scaling_strength(Real waves, Real viscous) {
  if constexpr (!scales_mass) return 0;
  return lesser(viscous / (scaling_gain * (waves + viscous) + tiny), 1);
}

DGCC_INLINE Real scaled_radius(const Block& block, const FaceSpeeds& speeds,
                               const ViscosityField& viscosity) {
  const Real waves = radius_of(block, speeds);
  if (!viscosity.is_present) return waves;
  const Real added = viscous_radius(block, viscosity);
  return (waves + added) * (1 - scaling_gain * scaling_strength(waves, added));
}

DGCC_INLINE void scale_mass(const Block& block, const FaceSpeeds& speeds,
                            const ViscosityField& viscosity, Buffers values) {
  if constexpr (!scales_mass) return;
  const Real strength =
      scaling_strength(radius_of(block, speeds), viscous_radius(block, viscosity));
  const Tile rate = values.held;
  const Tile part = values.spare;
  for_each_slowed_part(block, rate, part, [&] {
    State mean{};  // A mode has none, unless the Jacobian varies.
    if constexpr (!sizes.affine) {
      unrolled<components>([&](int c) { mean[c] = block.mean_of(part, c); });
    }
    for_each<sizes.nodes>([&](int node) {
      unrolled<components>([&](int c) {
        rate[node * components + c] -= strength * (part[node * components + c] - mean[c]);
      });
    });
    barrier();
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

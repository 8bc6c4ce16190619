#pragma once

// Viscosity makes a cell's highest modes stiff. They are given more mass there, so that the cells
// at a shock do not shorten the step of all the others. Means, and steady states, stay as they are.

/// From the wave speeds that the operator leaves in `statistics`.
DGCC_INLINE Real fastest_on_face(const Block& block, int face) {
  Real speed = 0;
  for (int point = 0; point < sizes.face_points; ++point) {
    speed = greater(fabs(block.statistics[face * sizes.face_points + point]), speed);
  }
  return speed;
}

/// Estimates a spectral radius from each face's speed, as runtime/element/stability.h describes.
template <class Speed>
DGCC_INLINE Real radius_from_faces(const Block& block, Speed speed) {
  Values<sizes.faces> rates;
  unrolled<sizes.faces>([&](int face) {
    rates[face] = speed(face) * block.cell_geometry[geometry.inverse_heights + face];
  });
  Real radius = 0;
  constexpr int together = sizes.tensor ? 2 : sizes.faces;
  unrolled<sizes.faces / together>([&](int set) {
    Real largest = 0;
    unrolled<together>([&](int face) {
      largest = greater(largest, rates[set * together + face]);
      radius += other_faces * rates[set * together + face];
    });
    radius += (strongest_face - other_faces) * largest;
  });
  return radius;
}

DGCC_INLINE Real wave_radius(const Block& block) {
  return radius_from_faces(block, [&](int face) { return fastest_on_face(block, face); });
}

DGCC_INLINE Real viscous_radius(const Block& block) {
  const Viscosity nu =
      from_corners(block, [](Real most, int, Real nu) { return greater(most, nu); });
  return viscous_factor * radius_from_faces(block, [&](int face) {
           return viscosity_across_face(block, face, nu) *
                  block.cell_geometry[geometry.penalties + face];
         });
}

/// The other detectors give the published methods.
constexpr bool scales_mass = detector == Detector::Auto && scaling_gain > 0;

/// Just enough to cancel what viscosity adds to the spectral radius, but at most 1.
DGCC_INLINE Real scaling_strength(Real waves, Real viscous) {
  if constexpr (!scales_mass) return 0;
  return lesser(viscous / (scaling_gain * (waves + viscous) + tiny), 1);
}

DGCC_INLINE Real spectral_radius(const Block& block, bool viscous) {
  const Real waves = wave_radius(block);
  if (!viscous) return waves;
  const Real added = viscous_radius(block);
  return (waves + added) * (1 - scaling_gain * scaling_strength(waves, added));
}

DGCC_INLINE void scale_mass(const Block& block, Tile rate) {
  if constexpr (!scales_mass) return;
  const Real strength = scaling_strength(wave_radius(block), viscous_radius(block));
  // Only a hex's rate can lie in the second work tile, and only a quad's in `main`.
  const Tile part = sizes.tensor && dim == 3 ? block.main : block.second_work;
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

#pragma once

// Diffusion's penalty, and its limit on the step.

#include "templates/element/medium.h"
#include "templates/shocks/radius.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Calls `body(row, component)` for each component that diffuses.
template <class Body>
DGCC_INLINE void for_each_diffusing(Body body) {
  unrolled<diffusing>([&](int row) { body(row, diffusing_component(row)); });
}

/// [component]: the cell's own flux along the outward normal; on a boundary, the one that crosses.
DGCC_INLINE Tile diffusive_trace(const Cells& cells, int face, int point) {
  return cells.traces(cells.arguments.diffusive_traces) +
         (face * sizes.face_points + point) * components;
}

/// Any positive one is stable. This is as large as it can be before it shortens the step.
DGCC_INLINE Real diffusive_penalty(const Block& block, int face) {
  return Scalar(0.4) * block.outline[geometry.penalties + face];
}

/// The speed of a wave that is as stiff as the diffusion along `in.normal`. The factors bound the
/// eigenvalues on cells of any proportions.
DGCC_INLINE Real diffusive_speed(const Block& block, int face, const Inputs& in, const State& u) {
  constexpr Scalar factor = dim == 2 && !sizes.tensor ? 1.65 : 1.9;
  return factor * block.outline[geometry.penalties + face] * law::diffusivity(in, u)[0];
}

/// What diffusion adds to the spectral radius, from the state at any of the volume's points.
template <class StateAt>
DGCC_INLINE void report_diffusive_radius(const Block& block, Inputs in, StateAt state_at) {
  // Opposite faces of a quad or hex count as one.
  constexpr int together = sizes.tensor && sizes.affine ? 2 : 1;
  Values<sizes.faces / together, Vector> normals;
  unrolled<sizes.faces / together>([&](int k) { normals[k] = block.mean_normal(k * together); });
  Real radius = 0;
  for_first<sizes.points>(diffusivity_varies ? sizes.points : 1, [&](int point) {
    locate(block, point, in);
    const State u = state_at(point);
    FaceSpeeds speeds;
    unrolled<sizes.faces>([&](int face) {
      in.normal = normals[face / together];
      speeds[face] = diffusive_speed(block, face, in, u);
    });
    radius = greater(radius_of(block, speeds), radius);
  });
  raise(block.arguments, results.diffusive_rate, radius);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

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

/// Any positive one is stable. A larger one shortens the step, and a smaller adds to the error.
DGCC_INLINE Real diffusive_penalty(const Block& block, int face) {
  return Scalar(0.2) * block.outline[geometry.penalties + face];
}

/// The speed of a wave that is as stiff as a diffusivity of 1 across a face. The factors bound the
/// eigenvalues on cells of any proportions.
DGCC_INLINE Real speed_per_diffusivity(const Block& block, int face) {
  return Scalar(dim == 2 && !sizes.tensor ? 1.9 : 2.1) * block.outline[geometry.penalties + face];
}

DGCC_INLINE Real diffusive_speed(const Block& block, int face, const Inputs& in, const State& u) {
  return speed_per_diffusivity(block, face) * law::diffusivity(in, u)[0];
}

/// A simplex's stiffest modes vary across its faces; a quad's or hex's along a diagonal.
struct StiffDirections {
  static constexpr int count = sizes.tensor ? 1 << (dim - 1) : sizes.faces;
  Values<count, Vector> normals{};
  Values<count> scales;

  DGCC_INLINE explicit StiffDirections(const Block& block) {
    if constexpr (!sizes.tensor) {
      unrolled<count>([&](int face) {
        normals[face] = block.mean_normal(face);
        scales[face] = speed_per_diffusivity(block, face);
      });
      return;
    }
    unrolled<dim>([&](int r) {
      FaceSpeeds speeds{};
      Vector across{};
      unrolled<2>([&](int side) {
        speeds[2 * r + side] = speed_per_diffusivity(block, 2 * r + side);
        const Vector normal = block.mean_normal(2 * r + side);
        unrolled<dim>([&](int axis) { across[axis] += Scalar(2 * side - 1) * normal[axis]; });
      });
      const Real length = sqrt(radius_of(block, speeds));
      unrolled<count * dim>([&](int k) {
        normals[k / dim][k % dim] +=
            ((k / dim >> r & 1) != 0 ? -length : length) * unit(across)[k % dim];
      });
    });
    unrolled<count>([&](int k) {
      scales[k] = 0;
      unrolled<dim>([&](int axis) { scales[k] += normals[k][axis] * normals[k][axis]; });
      normals[k] = unit(normals[k]);
    });
  }
};

/// What diffusion adds to the spectral radius, at any node.
DGCC_INLINE void report_diffusive_radius(const Block& block, Inputs in, Tile state) {
  const StiffDirections directions(block);
  Real radius = 0;
  for_first<sizes.nodes>(diffusivity_varies ? sizes.nodes : 1, [&](int node) {
    locate(block, checked_node(node), in);
    const State u = load<components>(state + node * components);
    FaceSpeeds rates{};
    unrolled<StiffDirections::count>([&](int k) {
      in.normal = directions.normals[k];
      rates[k] = directions.scales[k] * law::diffusivity(in, u)[0];
      if constexpr (sizes.tensor) radius = greater(rates[k], radius);
    });
    if constexpr (!sizes.tensor) radius = greater(radius_of(block, rates), radius);
  });
  raise(block.arguments, results.diffusive_rate, radius);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

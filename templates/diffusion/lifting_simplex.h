#pragma once

// Diffusion's two products on intervals, triangles and tetrahedra. Each is the other's transpose.

#include "generated/basis.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr bool leaves_carriers_at_points = false;

/// `values` has the carriers at the nodes, and then their jumps at the faces' points.
DGCC_INLINE void differentiate_carriers(const Block& block, Tile values, Buffers /*to*/,
                                        Tile slopes) {
  multiply<dim * sizes.points, sizes.nodes + sizes.surface_points(), carriers>(
      lifted_gradient(block.matrices()), values, slopes);
}

/// Along a reference axis, with the jumps.
DGCC_INLINE Values<carriers> carrier_slopes(const Block& /*block*/, Tile /*values*/, Tile slopes,
                                            int axis, int point) {
  return load<carriers>(slopes + (axis * sizes.points + point) * carriers);
}

/// From fluxes as [reference axis][point], the volume's term at the nodes, which it returns.
DGCC_INLINE Tile spread_fluxes(const Block& block, Tile fluxes, Buffers /*to*/, Tile ends) {
  multiply<sizes.surface_points() + sizes.nodes, dim * sizes.points, diffusing>(
      flux_spread(block.matrices()), fluxes, ends);
  return ends + sizes.surface_points() * diffusing;
}

/// What `spread_fluxes` has found along the outward normal, times the point's weight.
DGCC_INLINE Values<diffusing> flux_at_end(Tile ends, int face, int point) {
  return load<diffusing>(ends + (face * sizes.face_points + point) * diffusing);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

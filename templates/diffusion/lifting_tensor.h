#pragma once

// Diffusion's products on quads and hexes, where a jump acts along the line that ends in it.

#include "generated/basis.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// In the buffers, as `to_points` would leave them.
constexpr bool leaves_carriers_at_points = true;

/// `values` has the carriers at the nodes, and then their jumps at the faces' points.
DGCC_INLINE void differentiate_carriers(const Block& block, Tile values, Buffers to, Tile slopes) {
  resize_all_axes<line_nodes, line_points, carriers>(interpolation(block.matrices()), values, to);
  for_each_axis([&]<int Axis>() {
    sweep<derivative(Axis, line_points, 0, carriers)>(point_gradient(block.matrices()),
                                                      to.after(volume_products).held,
                                                      slopes + Axis * sizes.points * carriers);
  });
}

/// Along a reference axis, with the jumps.
DGCC_INLINE Values<carriers> carrier_slopes(const Block& block, Tile values, Tile slopes, int axis,
                                            int point) {
  const unsigned inner = power(line_points, axis);
  const int step = point / inner % line_points;
  const int line = point % inner + point / (inner * line_points) * inner;
  const Tile low = values + (sizes.nodes + 2 * axis * sizes.face_points + line) * carriers;
  const Tile high = low + sizes.face_points * carriers;
  const Scalar* lift = end_lift(block.matrices());
  Values<carriers> sum = load<carriers>(slopes + (axis * sizes.points + point) * carriers);
  unrolled<carriers>([&](int k) {
    sum[k] += lift[step] * high[k];
    sum[k] -= lift[line_points - 1 - step] * low[k];
  });
  return sum;
}

/// From fluxes as [reference axis][point], the volume's term at the nodes, which it returns.
DGCC_INLINE Tile spread_fluxes(const Block& block, Tile fluxes, Buffers to, Tile ends) {
  for_each_axis([&]<int Axis>() {
    constexpr Sweep inward = [] {
      Sweep along = derivative(Axis, line_points, 0, diffusing);
      along.accumulate = Axis > 0;
      return along;
    }();
    const Tile own = fluxes + Axis * sizes.points * diffusing;
    sweep<inward>(flux_spread(block.matrices()), own, to.held);
    sweep<Sweep{2, line_points, inward.columns, inward.outer}>(
        end_values(block.matrices()), own, ends + 2 * Axis * sizes.face_points * diffusing);
  });
  if constexpr (!sizes.affine && sizes.diagonal_mass) divide_by_jacobian<diffusing>(block, to.held);
  resize_all_axes<line_points, line_nodes, diffusing>(projection(block.matrices()), to.held, to);
  return to.after(volume_products).held;
}

/// What `spread_fluxes` has found along the outward normal, times the point's weight.
DGCC_INLINE Values<diffusing> flux_at_end(Tile ends, int face, int point) {
  const int axis = face / 2;
  const int inner = axis == 0 ? 1 : axis == 1 ? line_points : line_points * line_points;
  const int outer = axis == 0 ? point : axis == dim - 1 ? 0 : unsigned(point) / line_points;
  const int slot = 2 * axis * sizes.face_points + point + (outer + face % 2) * inner;
  Values<diffusing> flux = load<diffusing>(ends + slot * diffusing);
  unrolled<diffusing>([&](int row) { flux[row] *= face_slot_sign(face); });
  return flux;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

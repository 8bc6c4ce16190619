#pragma once

// The operators of quads and hexes, by sum factorisation. The integrand has an array of fluxes for
// each axis, whose lines along that axis have a face's flux at each end, so that one sweep gives
// the volume and surface terms. The source follows as [point].

#include "generated/products.h"
#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr int line_nodes = sizes.order + 1;
constexpr int line_points = sizes.line_points;
constexpr int slots_per_axis = (line_points + 2) * sizes.face_points;
constexpr int first_source_slot = dim * slots_per_axis;

DGCC_INLINE int flux_slot(int axis, int point) {
  const int inner = power(line_points, axis);
  return axis * slots_per_axis + point +
         (2 * (unsigned(point) / (inner * line_points)) + 1) * inner;
}

DGCC_INLINE int face_slot(int face, int point) {
  const int axis = face / 2;
  const int inner = axis == 0 ? 1 : axis == 1 ? line_points : line_points * line_points;
  const int outer = axis == 0 ? point : axis == dim - 1 ? 0 : unsigned(point) / line_points;
  return axis * slots_per_axis + point + (outer + face % 2) * (line_points + 1) * inner;
}

/// Face slots hold the flux along their axis, which is inward on a low face.
DGCC_INLINE Scalar face_slot_sign(int face) { return face % 2 == 0 ? -1 : 1; }

/// Along `axis`, after the axes below it have gone from `from` entries to `to`.
constexpr Sweep resize(int axis, int from, int to, int columns = components, int axes = dim,
                       int batch = 1) {
  return {to, from, power(to, axis) * columns, power(from, axes - 1 - axis) * batch};
}

constexpr Sweep derivative(int axis, int length, int gap, int columns = components) {
  Sweep along = resize(axis, length, length, columns);
  along.differentiates = true;
  along.gap = gap;
  return along;
}

template <int Axis = 0, class Body>
DGCC_INLINE void for_each_axis(Body body) {
  if constexpr (Axis < dim) {
    body.template operator()<Axis>();
    for_each_axis<Axis + 1>(body);
  }
}

/// How many products take values from a cell's nodes to its points, and from a face's.
constexpr int volume_products = dim;
constexpr int face_products = dim - 1;

template <int From, int To, int Columns = components>
DGCC_INLINE void resize_all_axes(const Scalar* matrix, Tile from, Buffers to) {
  for_each_axis([&]<int Axis>() {
    sweep<resize(Axis, From, To, Columns)>(matrix, Axis == 0 ? from : to.after(Axis).held,
                                           to.after(Axis).spare);
  });
}

DGCC_SEPARATE void to_points(const Scalar* matrices, Tile nodes, Buffers to) {
  resize_all_axes<line_nodes, line_points>(interpolation(matrices), nodes, to);
}

DGCC_SEPARATE void to_nodes(const Scalar* matrices, Tile points, Buffers to) {
  resize_all_axes<line_points, line_nodes>(projection(matrices), points, to);
}

template <int Columns = sensors>
DGCC_INLINE Tile to_modes(const Block& block, Tile nodes, Buffers to) {
  constexpr int n = line_nodes;
  for_each_axis([&]<int Axis>() {
    multiply<n, n, power(n, Axis) * Columns, power(n, dim - 1 - Axis)>(
        modal_transform(block.matrices()), Axis == 0 ? nodes : to.after(Axis).held,
        to.after(Axis).spare);
  });
  return to.after(dim).held;
}

/// For a batch of faces, whose nodal values are `held`.
template <int Columns>
DGCC_INLINE Tile to_face_points(const Block& block, Buffers values) {
  for_each_axis([&]<int Axis>() {
    if constexpr (Axis < face_products) {
      sweep<resize(Axis, line_nodes, line_points, Columns, dim - 1, face_batch)>(
          interpolation(block.matrices()), values.after(Axis).held, values.after(Axis).spare);
    }
  });
  return values.after(face_products).held;
}

/// Derivatives along the reference axes, into the slots of the volume's fluxes.
DGCC_INLINE void differentiate_at_points(const Block& block, Tile /*nodes*/, Tile points,
                                         Tile slots) {
  for_each_axis([&]<int Axis>() {
    sweep<derivative(Axis, line_points, 2)>(point_gradient(block.matrices()), points,
                                            slots + flux_slot(Axis, 0) * components);
  });
}

DGCC_INLINE void differentiate_at_nodes(const Block& block, Tile nodes, Tile gradients) {
  for_each_axis([&]<int Axis>() {
    sweep<derivative(Axis, line_nodes, 0)>(node_gradient(block.matrices()), nodes,
                                           gradients + Axis * sizes.field_entries());
  });
}

constexpr Sweep divergence(int axis) {
  Sweep along = derivative(axis, line_points, 0);
  along.depth = line_points + 2;
  along.accumulate = axis > 0 || sizes.has_source;
  return along;
}

/// Integrates against the test functions, and inverts the reference mass matrix; where the cell's
/// own is diagonal, that one.
DGCC_INLINE Buffers integrate(const Block& block, Tile integrand, Buffers to) {
  const Tile sum = sizes.has_source ? integrand + first_source_slot * components : to.held;
  for_each_axis([&]<int Axis>() {
    sweep<divergence(Axis)>(weak_form(block.matrices()),
                            integrand + Axis * slots_per_axis * components, sum);
  });
  if constexpr (!sizes.affine && sizes.diagonal_mass) divide_by_jacobian(block, sum);
  to_nodes(block.matrices(), sum, to);
  return to.after(volume_products);
}

/// Along each axis in turn, puts into `part` what full mass scaling takes from a rate, and calls
/// `use`.
template <class Use>
DGCC_INLINE void for_each_slowed_part(const Block& block, Tile rate, Tile part, Use use) {
  for_each_axis([&]<int Axis>() {
    sweep<resize(Axis, line_nodes, line_nodes)>(slowed_part(block.matrices()), rate, part);
    use();
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

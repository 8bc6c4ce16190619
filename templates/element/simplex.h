#pragma once

// The operators of intervals, triangles and tetrahedra, as dense matrices. The integrand's slots
// are the fluxes as [axis][point] and [face][point], and then the source as [point].

#include "generated/products.h"
#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE int flux_slot(int axis, int point) { return axis * sizes.points + point; }
DGCC_INLINE int face_slot(int face, int point) {
  return dim * sizes.points + face * sizes.face_points + point;
}
DGCC_INLINE Scalar face_slot_sign(int /*face*/) { return 1; }
constexpr int first_source_slot = dim * sizes.points + sizes.surface_points();

/// How many products take values from a cell's nodes to its points, and from a face's.
constexpr int volume_products = 1;
constexpr int face_products = 1;

DGCC_SEPARATE void to_points(const Scalar* matrices, Tile nodes, Buffers to) {
  multiply<sizes.points, sizes.nodes, components>(interpolation(matrices), nodes, to.spare);
}

DGCC_SEPARATE void to_nodes(const Scalar* matrices, Tile points, Buffers to) {
  multiply<sizes.nodes, sizes.points, components>(projection(matrices), points, to.spare);
}

template <int Columns = sensors>
DGCC_INLINE Tile to_modes(const Block& block, Tile nodes, Buffers to) {
  multiply<sizes.nodes, sizes.nodes, Columns>(modal_transform(block.matrices()), nodes, to.spare);
  return to.spare;
}

/// For a batch of faces, whose nodal values are `held`.
template <int Columns>
DGCC_INLINE Tile to_face_points(const Block& block, Buffers values) {
  const auto matrix = face_interpolation(block.matrices());
  if constexpr (dim == 3) {
    multiply<sizes.face_points, sizes.face_nodes, Columns, face_batch>(matrix, values.held,
                                                                       values.spare);
  } else {
    sweep<Sweep{sizes.face_points, sizes.face_nodes, Columns, face_batch}>(matrix, values.held,
                                                                           values.spare);
  }
  return values.spare;
}

/// Derivatives along the reference axes, into the slots of the volume's fluxes.
DGCC_INLINE void differentiate_at_points(const Block& block, Tile nodes, Tile /*points*/,
                                         Tile slots) {
  multiply<dim * sizes.points, sizes.nodes, components>(point_gradient(block.matrices()), nodes,
                                                        slots);
}

DGCC_INLINE void differentiate_at_nodes(const Block& block, Tile nodes, Tile gradients) {
  multiply<dim * sizes.nodes, sizes.nodes, components>(node_gradient(block.matrices()), nodes,
                                                       gradients);
}

/// Integrates against the test functions, and inverts the reference mass matrix.
DGCC_INLINE Buffers integrate(const Block& block, Tile integrand, Buffers to) {
  constexpr int slots = first_source_slot + (sizes.has_source ? sizes.points : 0);
  multiply<sizes.nodes, slots, components>(weak_form(block.matrices()), integrand, to.held);
  return to;
}

/// Puts into `part` what full mass scaling takes from a rate, and calls `use`.
template <class Use>
DGCC_INLINE void for_each_slowed_part(const Block& block, Tile rate, Tile part, Use use) {
  multiply<sizes.nodes, sizes.nodes, components>(slowed_part(block.matrices()), rate, part);
  use();
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

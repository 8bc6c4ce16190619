#pragma once

// The operators of intervals, triangles and tetrahedra, as dense matrices.
// Fluxes lie in `main` as [axis][point], [face][point], and then the source as [point].

DGCC_INLINE int flux_slot(int axis, int point) { return axis * sizes.points + point; }
DGCC_INLINE int face_slot(int face, int point) {
  return dim * sizes.points + face * sizes.face_points + point;
}
DGCC_INLINE Scalar face_slot_sign(int /*face*/) { return 1; }
constexpr int first_source_slot = dim * sizes.points + sizes.surface_points();

DGCC_SEPARATE void to_points(const Scalar* matrices, Tile nodes, Tile points, Tile /*spare*/) {
  multiply<sizes.points, sizes.nodes, components>(interpolation(matrices), nodes, points);
}

/// Returns the result, which lies in one of the two tiles.
DGCC_SEPARATE Tile to_nodes(const Scalar* matrices, Tile points, Tile spare) {
  multiply<sizes.nodes, sizes.points, components>(projection(matrices), points, spare);
  return spare;
}

/// The same, for the sensors.
DGCC_INLINE Tile to_modes(const Block& block, Tile nodes) {
  multiply<sizes.nodes, sizes.nodes, sensors>(modal_transform(block.matrices()), nodes,
                                              block.first_work);
  return block.first_work;
}

/// Where `to_face_points` takes a batch's nodal values from.
DGCC_INLINE Tile face_input(const Block& block) { return block.first_work; }

/// `points` may be the second work tile.
template <int Columns>
DGCC_INLINE void to_face_points(const Block& block, Tile points) {
  const auto matrix = face_interpolation(block.matrices());
  if constexpr (dim == 3) {
    multiply<sizes.face_points, sizes.face_nodes, Columns, face_batch>(matrix, face_input(block),
                                                                       points);
  } else {
    sweep<Sweep{sizes.face_points, sizes.face_nodes, Columns, face_batch}>(
        matrix, face_input(block), points);
  }
}

/// Derivatives along the reference axes, into the volume's flux slots.
DGCC_INLINE void differentiate_at_points(const Block& block, Tile nodes, Tile /*points*/) {
  multiply<dim * sizes.points, sizes.nodes, components>(point_gradient(block.matrices()), nodes,
                                                        block.main);
}

/// The same at the nodes, into `main` as [axis][node].
DGCC_INLINE void differentiate_at_nodes(const Block& block, Tile nodes) {
  multiply<dim * sizes.nodes, sizes.nodes, components>(node_gradient(block.matrices()), nodes,
                                                       block.main);
}

/// Integrates the fluxes against the test functions, and inverts the reference mass matrix.
DGCC_INLINE Tile integrate_fluxes(const Block& block) {
  constexpr int slots = first_source_slot + (sizes.has_source ? sizes.points : 0);
  multiply<sizes.nodes, slots, components>(weak_form(block.matrices()), block.main,
                                           block.first_work);
  return block.first_work;
}

/// Puts into `part` what full mass scaling takes from a rate, and calls `use`.
template <class Use>
DGCC_INLINE void for_each_slowed_part(const Block& block, Tile rate, Tile part, Use use) {
  multiply<sizes.nodes, sizes.nodes, components>(slowed_part(block.matrices()), rate, part);
  use();
}

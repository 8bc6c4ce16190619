#pragma once

// The operators of quads and hexes, by sum factorisation.
// Fluxes lie in `main` as one array for each axis, whose lines along that axis have a face's flux
// at each end, so that one sweep gives the volume and surface terms. The source follows as [point].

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

constexpr Sweep derivative(int axis, int length, int gap) {
  Sweep along = resize(axis, length, length);
  along.differentiates = true;
  along.gap = gap;
  return along;
}

DGCC_SEPARATE void to_points(const Scalar* matrices, Tile nodes, Tile points, Tile spare) {
  const Scalar* matrix = interpolation(matrices);
  if constexpr (dim == 2) {
    sweep<resize(0, line_nodes, line_points)>(matrix, nodes, spare);
  } else {
    sweep<resize(0, line_nodes, line_points)>(matrix, nodes, points);
    sweep<resize(1, line_nodes, line_points)>(matrix, points, spare);
  }
  sweep<resize(dim - 1, line_nodes, line_points)>(matrix, spare, points);
}

/// Returns the result, which lies in one of the two tiles.
DGCC_SEPARATE Tile to_nodes(const Scalar* matrices, Tile points, Tile spare) {
  const Scalar* matrix = projection(matrices);
  sweep<resize(0, line_points, line_nodes)>(matrix, points, spare);
  sweep<resize(1, line_points, line_nodes)>(matrix, spare, points);
  if constexpr (dim == 2) return points;
  sweep<resize(2, line_points, line_nodes)>(matrix, points, spare);
  return spare;
}

/// The same, for the sensors.
DGCC_INLINE Tile to_modes(const Block& block, Tile nodes) {
  const Scalar* matrix = modal_transform(block.matrices());
  constexpr int n = line_nodes;
  multiply<n, n, sensors, power(n, dim - 1)>(matrix, nodes, block.first_work);
  multiply<n, n, n * sensors, power(n, dim - 2)>(matrix, block.first_work, block.second_work);
  if constexpr (dim == 2) return block.second_work;
  multiply<n, n, n * n * sensors>(matrix, block.second_work, block.first_work);
  return block.first_work;
}

/// Where `to_face_points` takes a batch's nodal values from.
DGCC_INLINE Tile face_input(const Block& block) {
  return dim == 2 ? block.first_work : block.second_work;
}

/// `points` may be the second work tile.
template <int Columns>
DGCC_INLINE void to_face_points(const Block& block, Tile points) {
  const Scalar* matrix = interpolation(block.matrices());
  if constexpr (dim == 3) {
    sweep<resize(0, line_nodes, line_points, Columns, 2, face_batch)>(matrix, block.second_work,
                                                                      block.first_work);
  }
  sweep<resize(dim - 2, line_nodes, line_points, Columns, dim - 1, face_batch)>(
      matrix, block.first_work, points);
}

template <int Axis = 0, class Body>
DGCC_INLINE void for_each_axis(Body body) {
  if constexpr (Axis < dim) {
    body.template operator()<Axis>();
    for_each_axis<Axis + 1>(body);
  }
}

/// Derivatives along the reference axes, into the volume's flux slots.
DGCC_INLINE void differentiate_at_points(const Block& block, Tile /*nodes*/, Tile points) {
  for_each_axis([&]<int Axis>() {
    sweep<derivative(Axis, line_points, 2)>(point_gradient(block.matrices()), points,
                                            block.main + flux_slot(Axis, 0) * components);
  });
}

/// The same at the nodes, into `main` as [axis][node].
DGCC_INLINE void differentiate_at_nodes(const Block& block, Tile nodes) {
  for_each_axis([&]<int Axis>() {
    sweep<derivative(Axis, line_nodes, 0)>(node_gradient(block.matrices()), nodes,
                                           block.main + Axis * sizes.field_entries());
  });
}

constexpr Sweep divergence(int axis) {
  Sweep along = derivative(axis, line_points, 0);
  along.depth = line_points + 2;
  along.accumulate = axis > 0 || sizes.has_source;
  return along;
}

/// Integrates the fluxes against the test functions, and inverts the reference mass matrix; where
/// the cell's own is diagonal, that one.
DGCC_INLINE Tile integrate_fluxes(const Block& block) {
  const Tile sum =
      sizes.has_source ? block.main + first_source_slot * components : block.first_work;
  for_each_axis([&]<int Axis>() {
    sweep<divergence(Axis)>(weak_form(block.matrices()),
                            block.main + Axis * slots_per_axis * components, sum);
  });
  if constexpr (!sizes.affine && sizes.diagonal_mass) divide_by_jacobian(block, sum);
  return to_nodes(block.matrices(), sum, block.second_work);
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

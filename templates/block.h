#pragma once

// This file and those that follow it are compiled once for each kind of element, in a namespace
// that holds its `sizes` and tables.

constexpr GeometryLayout geometry(sizes);
constexpr LinkLayout links(sizes);
constexpr int face_batch = sizes.face_batch();

/// What the device's arrays hold of one block of cells.
struct Cells {
  const Arguments& arguments;
  int number;
  Tile all_geometry;

  DGCC_INLINE Cells(const Arguments& given, int block)
      : arguments(given),
        number(block),
        all_geometry(tile_at(given.geometry, Word(block) * geometry.entries * lanes)) {}

  DGCC_INLINE Tile field(void* array) const {
    return tile_at(array, arguments.first_value + Word(number) * sizes.field_entries() * lanes);
  }
  DGCC_INLINE Tile traces() const {
    return tile_at(arguments.traces,
                   arguments.first_trace + Word(number) * sizes.trace_entries() * lanes);
  }
  DGCC_INLINE unsigned first_slot() const { return arguments.first_slot + number * lanes; }
  DGCC_INLINE const Scalar* matrices() const {
    return static_cast<const Scalar*>(arguments.matrices);
  }
  DGCC_INLINE const unsigned* link_row(int entry) const {
    return static_cast<const unsigned*>(arguments.links) +
           (Word(number) * links.entries + entry) * lanes;
  }
  DGCC_INLINE Offsets link(int entry) const { return load_offsets(link_row(entry)); }

  DGCC_INLINE Real inverse_jacobian(int point) const {
    return sizes.affine ? Real(1) : all_geometry[geometry.inverse_jacobians + point];
  }
  /// A node's share of the cell's mean.
  DGCC_INLINE Real mean_weight(int node) const {
    return sizes.affine ? Real(node_weights(matrices())[node])
                        : all_geometry[geometry.mean_weights + node];
  }

  /// One component's. Differences from one node give a constant's mean exactly.
  DGCC_INLINE Real mean_of(Tile nodes, int c) const {
    Real sum = 0;
    for (int node = 1; node < sizes.nodes; ++node) {
      sum += mean_weight(node) * (nodes[node * components + c] - nodes[c]);
    }
    return nodes[c] + sum;
  }

  DGCC_INLINE Vector position_from(const Scalar* weights) const {
    Vector x{};
    for (int node = 0; node < sizes.geometry_nodes; ++node) {
      unrolled<dim>([&](int axis) {
        x[axis] += weights[node] * all_geometry[geometry.nodes + node * dim + axis];
      });
    }
    return x;
  }
  DGCC_INLINE Vector position(int checked_point) const {
    return position_from(static_cast<const Scalar*>(arguments.position_weights) +
                         checked_point * sizes.geometry_nodes);
  }

  /// This and `mean_of_corners` stand for the whole cell, whatever the order of its corners.
  DGCC_INLINE Vector centre() const {
    Vector x{};
    for (int node = 0; node < sizes.geometry_nodes; ++node) {
      unrolled<dim>([&](int axis) {
        x[axis] += all_geometry[geometry.nodes + node * dim + axis] / sizes.geometry_nodes;
      });
    }
    return x;
  }
  DGCC_INLINE State mean_of_corners(Tile nodes) const {
    State mean{};
    unrolled<sizes.corners * components>([&](int k) {
      mean[k % components] += nodes[corner_nodes[k / components] * components + k % components] *
                              (Scalar(1) / sizes.corners);
    });
    return mean;
  }

  DGCC_INLINE void report(Mask failed, Failure::Kind kind, int quantity, int point = 0) const {
    where(
        failed, Real(0),
        [slot = static_cast<Word*>(arguments.results) + results.failure,
         first = Failure{arguments.stage, kind, quantity, point, first_slot()}](int lane, Scalar) {
          Failure failure = first;
          failure.slot += lane;
          atomic_max(slot, failure.code());
        });
  }
};

DGCC_INLINE ScratchLayout stage_scratch() {
  constexpr ScratchLayout layout = ScratchLayout::for_stage(sizes);
  return layout;
}

/// A block that a kernel works on, with its scratch.
struct Block : Cells {
  Tile cell_geometry;  ///< Only the geometry's constant entries.
  Tile main;
  Tile first_work;
  Tile second_work;
  Tile nodes;
  Tile corner_viscosity;
  Tile statistics;

  /// Needs a barrier before `cell_geometry` is read.
  DGCC_INLINE Block(const Arguments& given, int block, Tile scratch,
                    ScratchLayout layout = stage_scratch())
      : Cells(given, block),
        cell_geometry(nearby(all_geometry, scratch + layout.geometry)),
        main(scratch + layout.main),
        first_work(scratch + layout.first_work),
        second_work(scratch + layout.second_work),
        nodes(scratch + layout.nodes),
        corner_viscosity(scratch + layout.viscosity),
        statistics(scratch + layout.statistics) {
    copy_if_apart<geometry.constant_entries>(all_geometry, cell_geometry);
  }

  /// The state, ready for every thread.
  DGCC_INLINE Tile load_state() const {
    const Tile state = nearby(field(arguments.state), nodes);
    copy_if_apart<sizes.field_entries()>(field(arguments.state), state);
    barrier();
    return state;
  }

  /// [reference axis][axis]
  DGCC_INLINE Values<dim * dim> metric(int point) const {
    return load<dim * dim>(sizes.affine ? cell_geometry + geometry.metrics
                                        : all_geometry + (geometry.metrics + point * dim * dim));
  }
  /// The unit normal, and after it the factor on the flux.
  DGCC_INLINE Tile frame(int face, int point) const {
    return sizes.affine
               ? cell_geometry + (geometry.frames + face * (dim + 1))
               : all_geometry + (geometry.frames + (face * sizes.face_points + point) * (dim + 1));
  }
  DGCC_INLINE Vector mean_normal(int face) const {
    if constexpr (sizes.affine) return load<dim>(frame(face, 0));
    Vector sum{};
    for (int point = 0; point < sizes.face_points; ++point) {
      unrolled<dim>([&](int axis) { sum[axis] += frame(face, point)[axis]; });
    }
    return unit(sum);
  }
};

DGCC_INLINE int checked_face_point(int face, int point) {
  return sizes.points + face * sizes.face_points + point;
}
DGCC_INLINE int checked_node(int node) { return sizes.points + sizes.surface_points() + node; }

/// Calls `body(face, i, place)` for Count things on each face of a batch; `place` counts through
/// the batch.
template <int Count, class Body>
DGCC_INLINE void for_each_on_faces(int first_face, Body body) {
  for_each<face_batch * Count>([&](int place) {
    if constexpr (face_batch == 1) {
      body(first_face, place, place);
    } else {
      body(first_face + place / Count, place % Count, place);
    }
  });
}

template <class Body>
DGCC_INLINE void for_each_face_batch(Body body) {
#pragma unroll 1
  for (int first_face = 0; first_face < sizes.faces; first_face += face_batch) body(first_face);
}

/// The state at one node of a face.
DGCC_INLINE State own_trace(Tile state, int face, int node) {
  return load<components>(state + face_node_numbers[face * sizes.face_nodes + node] * components);
}

/// Where a face's neighbour keeps its values, in the state or in the traces.
struct Across {
  const Scalar* array;
  const unsigned* maps;
  Offsets first;
  Offsets map;

  DGCC_INLINE State operator[](int i) const {
    const Offsets offsets = add_lookup(first, maps + i, map);
    State values;
    unrolled<components>([&](int c) { values[c] = gather(array + c * lanes, offsets); });
    return values;
  }
};

DGCC_INLINE Across state_across(const Cells& block, int face) {
  return {static_cast<const Scalar*>(block.arguments.state),
          static_cast<const unsigned*>(block.arguments.maps), block.link(links.neighbours + face),
          block.link(links.node_maps + face)};
}

DGCC_INLINE Across traces_across(const Block& block, int face) {
  return {static_cast<const Scalar*>(block.arguments.traces),
          static_cast<const unsigned*>(block.arguments.maps),
          block.link(links.neighbour_traces + face), block.link(links.point_maps + face)};
}

DGCC_INLINE void divide_by_jacobian(const Block& block, Tile points) {
  for_each<sizes.points>([&](int point) {
    const Real factor = block.inverse_jacobian(point);
    unrolled<components>([&](int c) { points[point * components + c] *= factor; });
  });
  barrier();
}

#pragma once

#include "generated/element.h"
#include "templates/law/inputs.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr GeometryLayout geometry(sizes);
constexpr LinkLayout links(sizes);
constexpr int face_batch = sizes.face_batch();

/// What the device's arrays hold of one block of cells.
struct Cells {
  const Arguments& arguments;
  int number;
  Tile all_geometry;
  const unsigned* all_links;

  DGCC_INLINE Cells(const Arguments& given, int block)
      : arguments(given),
        number(block),
        all_geometry(tile_at(given.geometry, Word(block) * geometry.entries * lanes)),
        all_links(static_cast<const unsigned*>(given.links) + Word(block) * links.entries * lanes) {
  }

  DGCC_INLINE Tile field(void* array) const {
    return tile_at(array, arguments.first_value + Word(number) * sizes.field_entries() * lanes);
  }
  DGCC_INLINE Tile traces(void* array) const {
    return tile_at(array, arguments.first_trace + Word(number) * sizes.trace_entries() * lanes);
  }
  DGCC_INLINE unsigned first_slot() const { return arguments.first_slot + number * lanes; }
  DGCC_INLINE const Scalar* matrices() const {
    return static_cast<const Scalar*>(arguments.matrices);
  }
  DGCC_INLINE const unsigned* link_row(int entry) const { return all_links + entry * lanes; }
  DGCC_INLINE Offsets link(int entry) const { return load_offsets(link_row(entry)); }

  DGCC_INLINE Real inverse_jacobian(int point) const {
    return sizes.affine ? Real(1) : all_geometry[geometry.inverse_jacobians + point];
  }
  DGCC_INLINE Tile placed(int point) const {
    return all_geometry + (geometry.placed + point * sizes.placed);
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

DGCC_INLINE int checked_face_point(int face, int point) {
  return sizes.points + face * sizes.face_points + point;
}
DGCC_INLINE int checked_node(int node) { return sizes.points + sizes.surface_points() + node; }

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

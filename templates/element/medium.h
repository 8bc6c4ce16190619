#pragma once

// Tells a law's functions where they are: the position, and the coefficients there. What a function
// does not read is not loaded.

#include "generated/law.h"
#include "templates/element/cells.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr MediumLayout medium(sizes, has_interfaces);

DGCC_INLINE constexpr int start_of_coefficient(int number) {
  int first = medium.first_coefficient;
  for (int k = 0; k < number; ++k) first = CoefficientLayout(sizes, kind_of(k), first).end;
  return first;
}
constexpr int medium_entries = start_of_coefficient(coefficients);

DGCC_INLINE Tile medium_of(const Cells& cells) {
  return tile_at(cells.arguments.medium, Word(cells.number) * medium_entries * lanes);
}

/// Calls `body(k, its kind, its layout)` for each coefficient.
template <int K = 0, class Body>
DGCC_INLINE void for_each_coefficient(Body body) {
  if constexpr (K < coefficients) {
    constexpr CoefficientKind kind = kind_of(K);
    constexpr CoefficientLayout layout(sizes, kind, start_of_coefficient(K));
    body(K, kind, layout);
    for_each_coefficient<K + 1>(body);
  }
}

/// At a checked point. Beyond it lies the same medium, until `look_across` says otherwise.
DGCC_INLINE void locate(const Cells& cells, int point, Inputs& in) {
  in.x = cells.position(point);
  const Tile all = medium_of(cells);
  for_each_coefficient([&](int k, CoefficientKind kind, CoefficientLayout at) {
    in.field_mean[k] = all[at.mean];
    in.outside_field[k] = in.field[k] = all[at.values + (kind.is_flat ? 0 : point)];
    if (!kind.has_slopes || kind.is_flat) return;
    unrolled<dim>(
        [&](int a) { in.field_gradient[k * dim + a] = all[at.slopes + point * dim + a]; });
  });
}

/// For a state that stands for the whole cell.
DGCC_INLINE void locate_centre(const Cells& cells, Inputs& in) {
  in.x = cells.centre();
  for_each_coefficient([&](int k, CoefficientKind, CoefficientLayout at) {
    in.outside_field[k] = in.field[k] = in.field_mean[k] = medium_of(cells)[at.mean];
  });
}

/// At any point, from the weights of the geometry's nodes and then of the solution's.
DGCC_INLINE void locate_by(const Cells& cells, const Scalar* weights, Inputs& in) {
  locate_centre(cells, in);
  in.x = cells.position_from(weights);
  const auto interpolated = [&](int first, int stride) {
    const Tile nodes = medium_of(cells) + first;
    Real sum = 0;
    for (int node = 1; node < sizes.nodes; ++node) {
      sum += weights[sizes.geometry_nodes + node] * (nodes[node * stride] - nodes[0]);
    }
    return nodes[0] + sum;
  };
  for_each_coefficient([&](int k, CoefficientKind kind, CoefficientLayout at) {
    if (kind.is_flat) return;
    in.field[k] = interpolated(at.values + checked_node(0), 1);
    if (!kind.has_slopes) return;
    unrolled<dim>([&](int axis) {
      in.field_gradient[k * dim + axis] =
          interpolated(at.slopes + checked_node(0) * dim + axis, dim);
    });
  });
}

DGCC_INLINE void load_outside(const Cells& cells, int face, int entry, Inputs& in) {
  for_each_coefficient([&](int k, CoefficientKind kind, CoefficientLayout at) {
    in.outside_field[k] = medium_of(cells)[at.outside + (kind.is_flat ? face : entry)];
  });
}
DGCC_INLINE void look_across(const Cells& cells, int face, int point, Inputs& in) {
  load_outside(cells, face, face * sizes.face_points + point, in);
}
DGCC_INLINE void look_across_node(const Cells& cells, int face, int node, Inputs& in) {
  load_outside(cells, face, sizes.surface_points() + face * sizes.face_nodes + node, in);
}
/// What the neighbour has at one of a face's nodes.
DGCC_INLINE Inputs seen_from_across(const Cells& cells, int face, int node, Inputs in) {
  look_across_node(cells, face, node, in);
  in.field = in.outside_field;
  return in;
}

DGCC_INLINE Mask is_interface(const Cells& cells, int face) {
  if constexpr (!has_interfaces) return truth(false);
  return medium_of(cells)[medium.interfaces + face] > 0;
}

/// Asks for what the next block will read at a point of its volume.
DGCC_INLINE void prefetch_coming_medium(const Cells& cells, int point) {
  const Tile next = medium_of(cells) + medium_entries;
  if constexpr (has_floor) prefetch<medium.shares, sizes.points>(next, point);
  for_each_coefficient([&](int, CoefficientKind kind, CoefficientLayout at) {
    if (kind.is_flat) return prefetch<1 + sizes.faces, sizes.points>(next + at.mean, point);
    prefetch<1 + sizes.points + sizes.surface_points(), sizes.points>(next + at.mean, point);
    prefetch<sizes.surface_points(), sizes.points>(next + at.outside, point);
    if (kind.has_slopes) prefetch<sizes.points * dim, sizes.points>(next + at.slopes, point);
  });
}

/// The same for sensors, at a node.
DGCC_INLINE void prefetch_coming_nodal_medium(const Cells& cells, int node) {
  const Tile next = medium_of(cells) + 2 * medium_entries;
  for_each_coefficient([&](int, CoefficientKind kind, CoefficientLayout at) {
    prefetch<1, sizes.nodes>(next + at.mean, node);
    if (kind.is_flat || !sensor_reads_place) return;
    prefetch<sizes.nodes, sizes.nodes>(next + (at.values + checked_node(0)), node);
    prefetch<sizes.faces * sizes.face_nodes, sizes.nodes>(
        next + (at.outside + sizes.surface_points()), node);
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

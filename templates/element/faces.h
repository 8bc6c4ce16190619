#pragma once

// Loops over a block's faces, and what lies across them.

#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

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

DGCC_INLINE Across traces_across(const Cells& block, int face, const void* traces) {
  return {static_cast<const Scalar*>(traces), static_cast<const unsigned*>(block.arguments.maps),
          block.link(links.neighbour_traces + face), block.link(links.point_maps + face)};
}

/// The face is a part of a coarser cell's.
DGCC_INLINE Mask hangs(const Block& block, int face) {
  return sizes.has_mortars() ? block.outline[geometry.joints + face] > 0 : truth(false);
}
/// Finer cells lie across it.
DGCC_INLINE Mask is_split(const Block& block, int face) {
  return sizes.has_mortars() ? block.outline[geometry.joints + face] < 0 : truth(false);
}

DGCC_INLINE bool on_boundary(const Block& block, int face) {
  return boundaries > 0 && any_lane(block.outline[geometry.conditions + face] > 0);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

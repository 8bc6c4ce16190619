#pragma once

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Moves each high-order node that is within 2e-9 of straight, relative to its edge, face or cell,
/// exactly there. Neighbours share the node, so they stay in agreement.
void straighten(RawMesh& mesh);

/// Whether the corners alone give the cell's geometry, to round-off.
bool is_straight(const RawMesh& mesh, const RawCell& cell);

/// Whether `straighten` leaves the face straight.
bool has_straight_face(const RawMesh& mesh, const RawCell& cell, int face);

/// Whether the corners are those of a simplex, a parallelogram or a parallelepiped, to round-off.
bool has_parallel_edges(const RawMesh& mesh, const RawCell& cell);

}  // namespace dgcc::runtime

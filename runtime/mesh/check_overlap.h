#pragma once

#include <vector>

#include "runtime/mesh/boundary.h"

namespace dgcc::runtime {

/// Refuses boundary faces that lie against or inside other cells: hanging nodes, parts that were
/// never merged, and overlaps. Two equal faces that are both in groups are a thin wall, and pass.
/// `raw` has the cells of `mesh`, in the same order.
void check_overlap(const RawMesh& raw, const Mesh& mesh, const std::vector<BoundaryFace>& faces);

}  // namespace dgcc::runtime

#pragma once

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Zeroes the coordinates beyond the mesh's dimension. Refuses a mesh along which they vary.
/// Nodes that are still missing (-1) are passed over.
void flatten(RawMesh& mesh);

}  // namespace dgcc::runtime

#pragma once

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Cuts every edge into `parts`. Curved cells keep their shape exactly; the new cells keep their
/// parents' numbers, and groups and periodic links carry over.
RawMesh refine(const RawMesh& mesh, int parts);

}  // namespace dgcc::runtime

#pragma once

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Makes the nodes that incomplete (serendipity) cells lack, which are -1, by blending the cells'
/// edges. A face's new nodes depend on its own edges alone, and both sides share them.
void complete_cells(RawMesh& mesh);

}  // namespace dgcc::runtime

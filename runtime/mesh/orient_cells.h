#pragma once

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Renumbers each cell's nodes, from their positions alone, so that its Jacobian is positive. The
/// axes of a box come out as x, y and z. Refuses empty and tangled cells.
void orient_cells(RawMesh& mesh);

}  // namespace dgcc::runtime

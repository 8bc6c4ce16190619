#pragma once

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Orders the cells along a Hilbert curve, or by x in 1D, and numbers the points as the cells use
/// them. Unused points go, and so do the faces of groups that refer to them.
void sort_cells(RawMesh& mesh);

/// MSH 2.2 lists a cell once for each of its groups. The cells are sorted and oriented already.
void drop_repeated_cells(RawMesh& mesh);

}  // namespace dgcc::runtime

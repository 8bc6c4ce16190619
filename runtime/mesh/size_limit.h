#pragma once

#include "dgcc/error.h"
#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// A mesh that is about to be made. The counts are reals, as they may be absurd.
struct MeshSize {
  double cells = 0;
  double cell_nodes = 0;   ///< The geometry's nodes, summed over the cells.
  double other_bytes = 0;  ///< What the caller will need beside the mesh.
};

/// Refuses a mesh that cannot fit in memory or be numbered, and says how much it needs.
void check_size(const MeshSize& size, const Place& place);

}  // namespace dgcc::runtime

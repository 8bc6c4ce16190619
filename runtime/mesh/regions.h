#pragma once

#include <string>

#include "runtime/mesh/mesh.h"
#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// Gives `mesh` the groups of `raw`, whose cells are in the same order.
void add_regions(const RawMesh& raw, Mesh& mesh);

/// The region that a program names at `place`; a number has its digits as `name`. Groups that share
/// a name are joined. Throws InputError if there is none, or if it has no cells.
Region find_region(const Mesh& mesh, const std::string& name, bool is_number, const Place& place);

}  // namespace dgcc::runtime

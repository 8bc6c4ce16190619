#pragma once

#include <map>
#include <string>
#include <vector>

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

using CornerLists = std::vector<std::vector<int>>;

/// Straight cells, whose number of corners tells their shape. A quad's corners run around it, as
/// in Gmsh and VTK. The boundaries are numbered from 1, and so are the regions. Throws InputError.
RawMesh mesh_from_arrays(int dim, const std::vector<Point>& points, const CornerLists& cells,
                         const std::map<std::string, CornerLists>& boundaries = {},
                         const std::map<std::string, std::vector<int>>& regions = {});

}  // namespace dgcc::runtime

#pragma once

#include <map>
#include <vector>

#include "runtime/mesh/gmsh/contents.h"
#include "runtime/mesh/gmsh/node_index.h"

namespace dgcc::runtime::gmsh {

/// The face elements of each curve (in 2D) or surface (in 3D), as far as the file has them.
using EntityFaces = std::map<std::int64_t, std::vector<FaceCorners>>;

/// Turns `$Periodic`'s pairs of entities and nodes into pairs of sets of faces, for each of
/// `links` that pairs faces. They keep their order.
std::vector<PeriodicLink> periodic_links(const RawMesh& mesh, const std::vector<Link>& links,
                                         const NodeIndex& index, const EntityFaces& entity_faces);

}  // namespace dgcc::runtime::gmsh

// Notices what Gmsh has left out of a file without saying so.
#pragma once

#include <vector>

#include "runtime/mesh/boundary.h"

namespace dgcc::runtime {

constexpr const char* save_whole_remedy =
    "save it as one file, with 'Mesh.PartitionSplitMeshFiles = 0' and without -part_split, or do "
    "not partition it: dgcc does that itself";

constexpr const char* lost_groups_remedy =
    "the mesh file has lost its physical groups, as MSH 2.2 does under Mesh.SaveAll (-save_all); "
    "save it without that option, or as MSH 4.1 (-format msh41)";

/// Refuses what may be the first of several partitions, if it has faces that look like a cut:
/// without a neighbour, and not listed by the file.
void check_uncut(const RawMesh& mesh, const Faces& faces);

/// Warns of sides that may have been periodic, and of numbers that may have meant lost groups.
std::vector<Diagnostic> warn_of_omissions(const RawMesh& mesh, const BoundaryRules& rules,
                                          const std::vector<BoundaryFace>& faces);

}  // namespace dgcc::runtime

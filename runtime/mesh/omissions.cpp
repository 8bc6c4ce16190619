#include "runtime/mesh/omissions.h"

#include <fmt/core.h>

#include <set>

#include "runtime/mesh/opposite_sides.h"

namespace dgcc::runtime {
namespace {

Diagnostic lost_periodicity(const RawMesh& mesh, const PeriodicFaces& pair) {
  return {Diagnostic::Severity::Warning, mesh.place,
          fmt::format("the sides through {} and {} are translates of each other, but are not taken "
                      "as periodic: MSH 2.2 leaves out the periodicity of a side that is in no "
                      "physical group; put both sides in groups, or save the mesh as MSH 4.1 "
                      "(-format msh41)",
                      mesh.describe(mesh.centre(corners_of(mesh, pair.source))),
                      mesh.describe(mesh.centre(corners_of(mesh, pair.image))))};
}

Diagnostic doubtful_number(const RawMesh& mesh, const SideName& side) {
  constexpr const char* entities[] = {"point", "curve", "surface"};
  return {Diagnostic::Severity::Warning, side.place,
          fmt::format("{0} is taken as Gmsh's {1} {0}, and not as a group: {2}", side.name,
                      entities[mesh.dim - 1], lost_groups_remedy)};
}

}  // namespace

void check_uncut(const RawMesh& mesh, const Faces& faces) {
  if (!mesh.omissions.partitions) return;
  std::set<FaceCorners> listed;
  for (const Group& group : mesh.groups) {
    for (const FaceCorners& corners : group.faces) listed.insert(face_key(corners));
  }
  for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const FaceCorners corners = corners_of(mesh, {cell, face});
      if (faces[{cell, face}].neighbour >= 0 || listed.contains(face_key(corners))) continue;
      throw InputError(
          mesh.place,
          fmt::format("this file seems to hold only a part of a partitioned mesh: all its cells "
                      "are in partition 1, which ends at {} with no boundary listed there; {}",
                      mesh.describe(mesh.centre(corners)), save_whole_remedy));
    }
  }
}

std::vector<Diagnostic> warn_of_omissions(const RawMesh& mesh, const BoundaryRules& rules,
                                          const std::vector<BoundaryFace>& faces) {
  std::vector<Diagnostic> warnings;
  if (mesh.omissions.periodicity) {
    std::vector<BoundaryFace> unnamed = faces;
    std::erase_if(unnamed, [](const BoundaryFace& face) { return face.is_named; });
    if (const auto pair = find_opposite_sides(mesh, unnamed)) {
      warnings.push_back(lost_periodicity(mesh, *pair));
    }
  }
  if (mesh.omissions.groups) {
    std::vector<SideName> sides;
    for (const auto& condition : rules.conditions) {
      sides.insert(sides.end(), condition.names.begin(), condition.names.end());
    }
    for (const auto& [first, second] : rules.periodic) sides.insert(sides.end(), {first, second});
    // A name would have been refused by now.
    if (!sides.empty()) warnings.push_back(doubtful_number(mesh, sides.front()));
  }
  return warnings;
}

}  // namespace dgcc::runtime

#pragma once

#include <vector>

#include "runtime/mesh/connect.h"
#include "runtime/mesh/periodic.h"

namespace dgcc::runtime {

struct BoundaryFace {
  CellFace at;
  const Group* group = nullptr;  ///< One of those that it is in.
  bool is_named = false;         ///< By a statement, so that it does not take the default.

  bool is_in_group() const { return group != nullptr && !group->is_implicit; }
};

struct Boundary {
  std::vector<BoundaryFace> faces;  ///< Those that are not periodic.
  std::vector<PeriodicFaces> periodic;
  decltype(Mesh::measured_faces) measured;
};

/// Gives the faces without a neighbour their conditions or periodic partners: first what the rules
/// name, then the mesh's own periodic links, then the default.
Boundary apply_rules(const RawMesh& mesh, const BoundaryRules& rules, Faces& faces);

/// In the order of their conditions, and then of their labels.
std::vector<Side> sides_of(const Mesh& mesh, const std::vector<BoundaryFace>& faces);

/// Refuses a mesh with a face that no rule covered. The mesh's warnings may say why.
void check_conditions(const RawMesh& raw, const Mesh& mesh, const std::vector<BoundaryFace>& faces);

}  // namespace dgcc::runtime

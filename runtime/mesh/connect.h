#pragma once

#include <string>
#include <vector>

#include "runtime/mesh/mesh.h"
#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// A group of faces, as a program names it.
struct SideName {
  std::string name;
  bool is_number = false;  ///< Then `name` holds its digits.
  Place place;
};

/// What a program says about a mesh's boundary.
struct BoundaryRules {
  struct Condition {
    std::vector<SideName> names;
    bool is_default = false;  ///< Also takes every face that nothing else does.
  };
  struct Periodic {
    SideName first;
    SideName second;
  };

  std::vector<Condition> conditions;  ///< FaceLink::condition counts these.
  std::vector<Periodic> periodic;
  std::vector<std::vector<SideName>> measured;  ///< Sets of boundaries whose faces are wanted.
};

/// Checks a mesh, finds its neighbours and applies the rules, in n log n time, after halving its
/// width `refinements` times. Throws InputError, naming the cause and where it is.
Mesh connect(RawMesh mesh, const BoundaryRules& rules, int refinements = 0);

}  // namespace dgcc::runtime

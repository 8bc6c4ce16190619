#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runtime/mesh/shape.h"

namespace dgcc::runtime::gmsh {

struct ElementType {
  int dim = 0;
  Shape shape = Shape::Interval;  ///< Has no meaning for a point.
  int order = 1;
  /// Where each of Gmsh's nodes lies in the full lattice. An incomplete type ends after the edges.
  std::vector<int> lattice_nodes;
};

/// Null for a type that dgcc cannot use.
const ElementType* element_type(std::int64_t number);

/// Why not, and what to do.
std::string why_unsupported(std::int64_t number);

}  // namespace dgcc::runtime::gmsh

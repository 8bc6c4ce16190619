#pragma once

#include <array>
#include <vector>

#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// A reference element cut into small triangles or tetrahedra.
struct Subdivision {
  std::vector<Point> points;
  std::vector<std::array<int, 4>> simplices;  ///< Into `points`. A triangle uses three.
};

/// With `steps` pieces along each edge.
Subdivision subdivide(Shape shape, int steps);

}  // namespace dgcc::runtime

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

/// The sides of the pieces that lie on the element's faces: edges in 2D, and triangles in 3D.
std::vector<std::array<int, 3>> surface_of(Shape shape, const Subdivision& pieces);

}  // namespace dgcc::runtime

#pragma once

#include <array>

#include "runtime/mesh/cell_map.h"

namespace dgcc::runtime {

/// A cell's longer axes, at its centre. Viscosity acts more strongly along them.
struct Stretch {
  struct Axis {
    double ratio = 1;   ///< To the shortest. It is 1 for squares and cubes, and their simplices.
    Point direction{};  ///< Of unit length.
    Point reference{};  ///< The same in the reference element, which follows a curved cell.
  };

  std::array<Axis, 2> axes;  ///< The longest first; one fewer than there are dimensions count.

  /// A vector at a point of the cell, with its part along each axis multiplied by a power of the
  /// ratio.
  Point scaled(const Point& vector, const MappedPoint& point, double power) const;
};

class StretchFinder {
 public:
  StretchFinder(Shape shape, int geometry_order);

  Stretch operator()(const Mesh& mesh, int cell) const;

 private:
  Shape shape_;
  CellMap centre_;
};

}  // namespace dgcc::runtime

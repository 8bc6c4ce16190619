#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "runtime/mesh/raw_mesh.h"

namespace dgcc::runtime {

/// A built-in mesh: a box cut into equal parts, each of them one cell, 2 triangles or 6 tetrahedra.
struct Grid {
  Shape shape = Shape::Interval;
  Point low{};
  Point high{};
  std::array<std::int64_t, 3> parts{1, 1, 1};
  Place place;

  double cell_count() const;
};

/// Its groups 1 to 6 are `left`, `right`, `bottom`, `top`, `back` and `front`.
RawMesh make_grid(const Grid& grid);

/// The cells that fill a unit cube, each as the positions of its corners. Simplices run along the
/// axes from the lowest corner to the highest, so they match between neighbouring cubes.
std::vector<std::vector<Index>> cells_of_cube(Shape shape);

}  // namespace dgcc::runtime

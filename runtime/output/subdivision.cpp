#include "runtime/output/subdivision.h"

#include <algorithm>
#include <map>

#include "runtime/mesh/lattice.h"

namespace dgcc::runtime {

// Kuhn's subdivision: each simplex is a walk that takes one step along each axis, in some order.
// On a simplex the steps follow its chain of edges 0-1, 1-2, 2-3 in place of the axes.
Subdivision subdivide(Shape shape, int steps) {
  const int dim = dimension(shape);
  Subdivision result;
  std::map<std::array<int, 3>, int> numbers;
  for (const auto& index : lattice(shape, steps)) {
    numbers[index] = static_cast<int>(result.points.size());
    result.points.push_back(
        {1.0 * index[0] / steps, 1.0 * index[1] / steps, 1.0 * index[2] / steps});
  }
  for (const auto& [start, number] : numbers) {
    std::array axes = {0, 1, 2};
    do {
      std::array<int, 4> simplex = {number};
      std::array<int, 3> index = start;
      int taken = 0;
      for (; taken < dim; ++taken) {
        ++index[axes[taken]];
        if (!is_tensor(shape) && axes[taken] > 0) --index[axes[taken] - 1];
        const auto corner = numbers.find(index);
        if (corner == numbers.end()) break;
        simplex[taken + 1] = corner->second;
      }
      if (taken == dim) result.simplices.push_back(simplex);
    } while (std::next_permutation(axes.begin(), axes.begin() + dim));
  }
  return result;
}

std::vector<std::array<int, 3>> surface_of(Shape shape, const Subdivision& pieces) {
  const int dim = dimension(shape);
  std::vector<std::array<int, 3>> sides;
  for (const std::array<int, 4>& simplex : pieces.simplices) {
    for (int face = 0; face < face_count(shape); ++face) {
      std::array<int, 3> side{};
      int count = 0;
      for (const int point : std::span(simplex).first(dim + 1)) {
        if (depth_behind(shape, face, pieces.points[point]) < 1e-9) side[count++] = point;
      }
      if (count == dim) sides.push_back(side);
    }
  }
  return sides;
}

}  // namespace dgcc::runtime

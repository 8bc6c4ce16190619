#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace dgcc::runtime {

using Point = std::array<double, 3>;  ///< Unused axes are zero.

/// Reference simplices have corner 0 at the origin and corner k at the unit point of axis k - 1.
/// Reference quads and hexes are unit cubes, where bit k of a corner's number is its coordinate k.
enum class Shape : std::uint8_t { Interval, Triangle, Quad, Tet, Hex };

constexpr bool is_tensor(Shape shape) { return shape == Shape::Quad || shape == Shape::Hex; }

constexpr int dimension(Shape shape) {
  return shape == Shape::Interval ? 1 : shape == Shape::Triangle || shape == Shape::Quad ? 2 : 3;
}

constexpr int corner_count(Shape shape) {
  return is_tensor(shape) ? 1 << dimension(shape) : dimension(shape) + 1;
}

constexpr int face_count(Shape shape) {
  return is_tensor(shape) ? 2 * dimension(shape) : dimension(shape) + 1;
}

/// The volume of a reference element, or of one of its faces, in so many dimensions.
constexpr double reference_measure(Shape shape, int dim) {
  return is_tensor(shape) || dim < 2 ? 1 : dim == 2 ? 1.0 / 2 : 1.0 / 6;
}

constexpr Shape face_shape(Shape shape) {
  return shape == Shape::Hex   ? Shape::Quad
         : shape == Shape::Tet ? Shape::Triangle
                               : Shape::Interval;
}

constexpr int face_corner_count(Shape shape) { return shape == Shape::Hex ? 4 : dimension(shape); }

/// Corner `k` of a face, in rising order. Face f of a simplex lies opposite corner f; face
/// 2 * axis + side of a cube has that coordinate equal to `side`.
constexpr int face_corner(Shape shape, int face, int k) {
  if (!is_tensor(shape)) return k < face ? k : k + 1;
  const int axis = face / 2;
  const int below = k & ((1 << axis) - 1);
  return below | (face % 2) << axis | (k - below) << 1;
}

constexpr Point reference_corner(Shape shape, int corner) {
  Point point{};
  for (int axis = 0; axis < dimension(shape); ++axis) {
    point[axis] = is_tensor(shape) ? corner >> axis & 1 : corner == axis + 1;
  }
  return point;
}

/// The multi-indices of a shape's polynomials or nodes of one order, the first axis fastest.
inline std::vector<std::array<int, 3>> lattice(Shape shape, int order) {
  const int dim = dimension(shape);
  std::vector<std::array<int, 3>> indices;
  for (int k = 0; k <= (dim > 2 ? order : 0); ++k) {
    for (int j = 0; j <= (dim > 1 ? order : 0); ++j) {
      for (int i = 0; i <= order; ++i) {
        if (is_tensor(shape) || i + j + k <= order) indices.push_back({i, j, k});
      }
    }
  }
  return indices;
}

}  // namespace dgcc::runtime

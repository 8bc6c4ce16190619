#include "runtime/output/vtk_cells.h"

#include <array>
#include <span>

namespace dgcc::runtime {
namespace {

using Index = std::array<int, 3>;
using Indices = std::vector<Index>;

/// `from`, moved by `steps` of the `order` steps that lead from `a` to `b`.
Index moved(Index from, const Index& a, const Index& b, int steps, int order) {
  for (int axis = 0; axis < 3; ++axis) from[axis] += (b[axis] - a[axis]) / order * steps;
  return from;
}

void add_edge(Indices& nodes, const Index& a, const Index& b, int order) {
  for (int i = 1; i < order; ++i) nodes.push_back(moved(a, a, b, i, order));
}

/// The corners of the simplex that remains when the outer layer of nodes is peeled off.
Indices inner_corners(const Indices& corners, int order) {
  Indices inner = corners;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    for (const Index& other : corners) inner[k] = moved(inner[k], corners[k], other, 1, order);
  }
  return inner;
}

/// Corners, edges, faces, and then the inside as a simplex of lower order.
void add_simplex(Indices& nodes, const Indices& corners, int order) {
  static constexpr int edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  static constexpr int faces[4][3] = {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};
  const int count = static_cast<int>(corners.size());
  if (order == 0) return nodes.push_back(corners[0]);
  nodes.insert(nodes.end(), corners.begin(), corners.end());
  for (const auto [a, b] : std::span(edges, count * (count - 1) / 2)) {
    add_edge(nodes, corners[a], corners[b], order);
  }
  if (count == 4 && order >= 3) {
    for (const auto [a, b, c] : faces) {
      add_simplex(nodes, inner_corners({corners[a], corners[b], corners[c]}, order), order - 3);
    }
  }
  if (order >= count) add_simplex(nodes, inner_corners(corners, order), order - count);
}

/// Each letter is an axis: at its low end, at its high end, or between them.
void add_box_part(Indices& nodes, const char* part, int order) {
  Index low{};
  Index high{};
  for (int axis = 0; part[axis] != '\0'; ++axis) {
    low[axis] = part[axis] == '0' ? 0 : part[axis] == '1' ? order : 1;
    high[axis] = part[axis] == '-' ? order - 1 : low[axis];
  }
  for (int k = low[2]; k <= high[2]; ++k) {
    for (int j = low[1]; j <= high[1]; ++j) {
      for (int i = low[0]; i <= high[0]; ++i) nodes.push_back({i, j, k});
    }
  }
}

std::vector<const char*> box_parts(Shape shape) {
  if (shape == Shape::Interval) return {"0", "1", "-"};
  if (shape == Shape::Quad) return {"00", "10", "11", "01", "-0", "1-", "-1", "0-", "--"};
  return {"000", "100", "110", "010", "001", "101", "111", "011",  // Corners.
          "-00", "1-0", "-10", "0-0", "-01", "1-1", "-11", "0-1",  // Edges below and above,
          "00-", "10-", "01-", "11-",                              // and upright.
          "0--", "1--", "-0-", "-1-", "--0", "--1", "---"};
}

}  // namespace

std::uint8_t vtk_lagrange_type(Shape shape) {
  constexpr std::uint8_t types[] = {68, 69, 70, 71, 72};
  return types[static_cast<int>(shape)];
}

std::vector<Point> vtk_lagrange_nodes(Shape shape, int order) {
  Indices indices;
  if (shape == Shape::Triangle || shape == Shape::Tet) {
    Indices corners(corner_count(shape));
    for (int axis = 0; axis < dimension(shape); ++axis) corners[axis + 1][axis] = order;
    add_simplex(indices, corners, order);
  } else {
    for (const char* part : box_parts(shape)) add_box_part(indices, part, order);
  }
  std::vector<Point> nodes;
  const double steps = order;
  for (const auto [i, j, k] : indices) nodes.push_back({i / steps, j / steps, k / steps});
  return nodes;
}

}  // namespace dgcc::runtime

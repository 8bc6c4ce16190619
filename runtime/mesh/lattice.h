#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

constexpr int max_geometry_order = 4;

using Index = std::array<int, 3>;
using CornerWeights = std::array<std::int64_t, 8>;

/// A shape's Lagrange nodes of one order.
struct NodeLattice {
  Shape shape = Shape::Interval;
  int order = 1;
  std::vector<Index> indices;                  ///< `lattice(shape, order)`.
  std::vector<Point> positions;                ///< On the reference element.
  std::vector<std::array<double, 8>> weights;  ///< `corner_weights`, scaled to a sum of 1.
  std::array<int, 8> corners{};                ///< The node at each corner.
  std::array<std::vector<int>, 6> face_nodes;  ///< The nodes on each face, rising.

  int size() const { return static_cast<int>(indices.size()); }
  int node_at(const Index& index) const;
  /// The node that has these weights on these corners.
  int node_with(const CornerWeights& whole_weights, std::span<const int> on_corners) const;
};

/// For orders up to `max_geometry_order`.
const NodeLattice& node_lattice(Shape shape, int order);

/// The weights of the corners in the straight cell's point `index / order`, as whole numbers.
/// A corner has weight only if it belongs to the edge or face in which the point lies.
CornerWeights corner_weights(Shape shape, int order, const Index& index);

/// Where the point with these weights on `corners` lies in a lattice.
Index index_of_weights(Shape shape, int order, const CornerWeights& weights,
                       std::span<const int> corners);

/// How far inside a face a reference point lies: 0 on it, and 1 at the far corner or face.
double depth_behind(Shape shape, int face, const Point& reference);

Point reference_centre(Shape shape);
Point reference_face_centre(Shape shape, int face);

const char* shape_name(Shape shape);

}  // namespace dgcc::runtime

#include "runtime/mesh/cell_map.h"

#include "runtime/mesh/lattice.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// A product of linear functions, with its gradient.
struct Product : SlopedValue {
  /// Multiplies by what is 0 where `order * s` is 0, 1, ..., count - 1, and 1 where it is `count`.
  void multiply(int order, int count, double s, const Point& slope) {
    for (int root = 0; root < count; ++root) {
      const double factor = (order * s - root) / (count - root);
      gradient = factor * gradient + (value * order / (count - root)) * slope;
      value *= factor;
    }
  }
};

}  // namespace

SlopedValue lagrange_function(Shape shape, int order, const Index& index, const Point& at) {
  Product product;
  Point down{};
  for (int axis = 0; axis < dimension(shape); ++axis) {
    Point up{};
    up[axis] = 1;
    down[axis] = -1;
    product.multiply(order, index[axis], at[axis], up);
    if (is_tensor(shape)) product.multiply(order, order - index[axis], 1 - at[axis], -1.0 * up);
  }
  if (!is_tensor(shape)) {
    product.multiply(order, order - index[0] - index[1] - index[2], 1 + dot(down, at), down);
  }
  return product;
}

double determinant(const std::array<Point, 3>& matrix) {
  return dot(matrix[0], cross(matrix[1], matrix[2]));
}

std::array<Point, 3> inverse(const std::array<Point, 3>& matrix) {
  const double scale = 1 / determinant(matrix);
  std::array<Point, 3> result{};
  for (int column = 0; column < 3; ++column) {
    const Point cofactors = cross(matrix[(column + 1) % 3], matrix[(column + 2) % 3]);
    for (int row = 0; row < 3; ++row) result[row][column] = scale * cofactors[row];
  }
  return result;
}

CellMap::CellMap(Shape shape, int geometry_order, const Point& reference) : dim_(dimension(shape)) {
  const NodeLattice& nodes = node_lattice(shape, geometry_order);
  values_.reserve(nodes.size());
  derivatives_.reserve(nodes.size());
  for (const Index& index : nodes.indices) {
    const SlopedValue function = lagrange_function(shape, geometry_order, index, reference);
    values_.push_back(function.value);
    derivatives_.push_back(function.gradient);
  }
}

MappedPoint CellMap::operator()(const Mesh& mesh, int cell) const {
  return (*this)(mesh.points, mesh.nodes(cell));
}

MappedPoint CellMap::operator()(std::span<const Point> points,
                                std::span<const std::int32_t> nodes) const {
  MappedPoint mapped;
  const Point& origin = points[nodes[0]];
  for (std::size_t node = 1; node < nodes.size(); ++node) {
    const Point offset = points[nodes[node]] - origin;
    for (int i = 0; i < dim_; ++i) {
      mapped.position[i] += values_[node] * offset[i];
      mapped.jacobian[i] = mapped.jacobian[i] + offset[i] * derivatives_[node];
    }
  }
  mapped.position = origin + mapped.position;
  for (int axis = dim_; axis < 3; ++axis) mapped.jacobian[axis][axis] = 1;
  return mapped;
}

}  // namespace dgcc::runtime

#include "runtime/element/nodal_basis.h"

#include <algorithm>
#include <numeric>

#include "runtime/element/polynomials.h"

namespace dgcc::runtime {
namespace {

using LobattoTable = std::vector<std::vector<Wide>>;

/// Barycentric coordinates of Isaac's recursive nodes (SIAM J. Sci. Comput. 42, 2020), which are
/// symmetric, and Lobatto's on every edge.
std::vector<Wide> recursive_node(const std::vector<int>& index, const LobattoTable& lobatto) {
  if (index.size() == 1) return {1};
  const int order = std::reduce(index.begin(), index.end());
  std::vector<Wide> node(index.size());
  Wide total = 0;
  for (std::size_t skipped = 0; skipped < index.size(); ++skipped) {
    std::vector<int> rest = index;
    rest.erase(rest.begin() + static_cast<int>(skipped));
    const Wide weight = lobatto[order][order - index[skipped]];
    const std::vector<Wide> part = recursive_node(rest, lobatto);
    for (std::size_t k = 0; k < part.size(); ++k) node[k < skipped ? k : k + 1] += weight * part[k];
    total += weight;
  }
  for (Wide& coordinate : node) coordinate /= total;
  return node;
}

std::vector<Point> make_nodes(Shape shape, int order) {
  LobattoTable lobatto;
  for (int n = 0; n <= order; ++n) lobatto.push_back(lobatto_points(n));
  const int dim = dimension(shape);
  std::vector<Point> nodes;
  for (const auto& index : lattice(shape, order)) {
    Point& node = nodes.emplace_back();
    if (is_tensor(shape)) {
      for (int axis = 0; axis < dim; ++axis) node[axis] = lobatto[order][index[axis]];
    } else {
      std::vector<int> full(index.begin(), index.begin() + dim);
      full.push_back(order - shell_of(shape, index));
      std::copy_n(recursive_node(full, lobatto).begin(), dim, node.begin());
    }
  }
  return nodes;
}

Matrix modes_at(Shape shape, int order, std::span<const Point> points, int axis) {
  const auto indices = lattice(shape, order);
  Matrix matrix(static_cast<int>(points.size()), static_cast<int>(indices.size()));
  for (int point = 0; point < matrix.rows; ++point) {
    for (int mode = 0; mode < matrix.columns; ++mode) {
      const Jet jet = orthonormal_polynomial(shape, indices[mode], points[point]);
      matrix(point, mode) = axis < 0 ? jet.value : jet.slope[axis];
    }
  }
  return matrix;
}

}  // namespace

NodalBasis::NodalBasis(Shape shape, int order)
    : shape_(shape), order_(order), nodes_(make_nodes(shape, order)) {
  const Shape factor = is_tensor(shape) ? Shape::Interval : shape;
  from_modes_ = modes_at(factor, order, make_nodes(factor, order), -1);
  to_modes_ = inverse(from_modes_);
}

Matrix NodalBasis::evaluate(std::span<const Point> points, int axis, const Matrix& modes) const {
  if (!is_tensor(shape_)) return modes_at(shape_, order_, points, axis) * modes;
  const auto indices = lattice(shape_, order_);
  Matrix matrix(static_cast<int>(points.size()), size());
  matrix.entries.assign(matrix.entries.size(), 1);
  for (int along = 0; along < dimension(shape_); ++along) {
    std::vector<Point> coordinates;
    for (const Point& point : points) coordinates.push_back({point[along], 0, 0});
    const Matrix line =
        modes_at(Shape::Interval, order_, coordinates, along == axis ? 0 : -1) * modes;
    for (int point = 0; point < matrix.rows; ++point) {
      for (int node = 0; node < size(); ++node) {
        matrix(point, node) *= line(point, indices[node][along]);
      }
    }
  }
  return matrix;
}

Matrix NodalBasis::values(std::span<const Point> points) const {
  return evaluate(points, -1, to_modes_);
}

Matrix NodalBasis::derivatives(std::span<const Point> points, int axis) const {
  return evaluate(points, axis, to_modes_);
}

// The inverse mass matrix turns the Lagrange basis into its dual, whose modes are from_modes_'s
// rows.
Matrix NodalBasis::projection(const Rule& rule) const {
  return scale_columns(transpose(evaluate(rule.points, -1, transpose(from_modes_))), rule.weights);
}

Matrix NodalBasis::weak_derivative(const Rule& rule, int axis) const {
  return scale_columns(transpose(evaluate(rule.points, axis, transpose(from_modes_))),
                       rule.weights);
}

Matrix corner_weights(Shape shape, std::span<const Point> points) {
  Matrix weights(static_cast<int>(points.size()), corner_count(shape));
  for (int row = 0; row < weights.rows; ++row) {
    const Point& point = points[row];
    for (int corner = 0; corner < weights.columns; ++corner) {
      Wide& weight = weights(row, corner) = 1;
      for (int axis = 0; axis < dimension(shape); ++axis) {
        if (is_tensor(shape)) {
          weight *= (corner >> axis & 1) != 0 ? point[axis] : 1 - point[axis];
        } else {
          weight = corner == 0 ? weight - point[axis] : point[corner - 1];
        }
      }
      // A corner has exactly no weight on the face opposite it.
      if (weight < 1e-14 && weight > -1e-14) weight = 0;
    }
  }
  return weights;
}

}  // namespace dgcc::runtime

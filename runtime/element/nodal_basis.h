#pragma once

#include <span>
#include <vector>

#include "runtime/element/matrix.h"
#include "runtime/element/quadrature.h"
#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// Lagrange polynomials on Lobatto-like nodes, in the order of `lattice(shape, order)`. A face's
/// nodes alone give the trace there, so a neighbour's trace is read straight from the state.
class NodalBasis {
 public:
  NodalBasis(Shape shape, int order);

  const std::vector<Point>& nodes() const { return nodes_; }
  int size() const { return static_cast<int>(nodes_.size()); }

  /// [point][node]
  Matrix values(std::span<const Point> points) const;
  Matrix derivatives(std::span<const Point> points, int axis) const;
  /// [node][point]: the L2 projection of values at a rule's points.
  Matrix projection(const Rule& rule) const;
  /// [node][point]: the same with the test functions differentiated.
  Matrix weak_derivative(const Rule& rule, int axis) const;
  /// [mode][node], for `orthonormal_polynomial`; on quads and hexes, along one axis.
  const Matrix& to_modes() const { return to_modes_; }
  /// [node][mode]: its inverse.
  const Matrix& from_modes() const { return from_modes_; }

 private:
  /// The polynomials whose coefficients are the columns of `modes`. A negative axis gives values.
  Matrix evaluate(std::span<const Point> points, int axis, const Matrix& modes) const;

  Shape shape_;
  int order_;
  std::vector<Point> nodes_;
  // Quads and hexes are products of intervals, so these two are for the interval there.
  Matrix from_modes_;
  Matrix to_modes_;
};

/// [point][corner]: the linear or multilinear functions of a shape's corners.
Matrix corner_weights(Shape shape, std::span<const Point> points);

}  // namespace dgcc::runtime

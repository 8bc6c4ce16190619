#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {

struct MappedPoint {
  Point position{};
  /// jacobian[i][r] is the derivative of position i along reference axis r. Unused axes hold the
  /// identity, so 3 x 3 formulas serve every dimension.
  std::array<Point, 3> jacobian{};
};

double determinant(const std::array<Point, 3>& matrix);
std::array<Point, 3> inverse(const std::array<Point, 3>& matrix);

struct SlopedValue {
  double value = 1;
  Point gradient{};
};

/// The polynomial that is 1 at `index / order`, and 0 at the rest of `lattice(shape, order)`.
SlopedValue lagrange_function(Shape shape, int order, const std::array<int, 3>& index,
                              const Point& at);

/// The geometry's Lagrange functions at one reference point, to map it in many cells.
class CellMap {
 public:
  CellMap(Shape shape, int geometry_order, const Point& reference);

  /// `cell` has this map's shape and geometry order. Derivatives are formed from differences of
  /// nodes, so a mesh far from the origin loses no more than its coordinates do.
  MappedPoint operator()(const Mesh& mesh, int cell) const;
  /// The same for a cell whose Lagrange nodes are these of `points`.
  MappedPoint operator()(std::span<const Point> points, std::span<const std::int32_t> nodes) const;

  std::span<const double> values() const { return values_; }
  std::span<const Point> derivatives() const { return derivatives_; }

 private:
  int dim_;
  std::vector<double> values_;
  std::vector<Point> derivatives_;
};

}  // namespace dgcc::runtime

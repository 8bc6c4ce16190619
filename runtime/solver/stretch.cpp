#include "runtime/solver/stretch.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "runtime/element/matrix.h"
#include "runtime/mesh/lattice.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

Point product(const std::array<Point, 3>& matrix, const Point& vector) {
  return {dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)};
}

/// The simplices that a square or cube is cut into are longer one way, and count as round. The
/// slope beyond that gives those of a long box as much viscosity along it as a cube's get.
double excess_ratio(Shape shape, double ratio) {
  constexpr double slope = 2.0 / 3;
  if (shape == Shape::Triangle) ratio = 1 + (ratio - std::numbers::sqrt3) * slope;
  // A box's tetrahedra lie at a slant to it, and show its length late.
  if (shape == Shape::Tet) ratio = std::min(ratio - std::numbers::sqrt2, ratio * slope);
  return ratio > 1 + 1e-6 ? ratio : 1;
}

}  // namespace

Point Stretch::scaled(const Point& vector, const MappedPoint& point, double power) const {
  Point sum = vector;
  for (const Axis& axis : axes) {
    const Point along = product(point.jacobian, axis.reference);
    sum = sum + (std::pow(axis.ratio, power) - 1) * dot(along, vector) * along;
  }
  return sum;
}

StretchFinder::StretchFinder(Shape shape, int geometry_order)
    : shape_(shape), centre_(shape, geometry_order, reference_centre(shape)) {}

Stretch StretchFinder::operator()(const Mesh& mesh, int cell) const {
  const int dim = dimension(shape_);
  Stretch stretch;
  if (dim == 1) return stretch;
  const std::array<Point, 3> jacobian = centre_(mesh, cell).jacobian;
  // The cell's second moments, which do not depend on the order of its corners.
  const double coupling = is_tensor(shape_) ? 0 : 1.0 / (dim + 1);
  std::array<Point, 3> moments{};
  for (int k = 0; k < dim * dim; ++k) {
    const Point& a = jacobian[k / dim];
    const Point& b = jacobian[k % dim];
    moments[k / dim][k % dim] = dot(a, b) - coupling * (a[0] + a[1] + a[2]) * (b[0] + b[1] + b[2]);
  }
  const SmallSpectrum spectrum(moments);
  const double least = std::max(spectrum.values[3 - dim], 1e-15 * spectrum.values[2]);
  for (int i = 0; i < dim - 1; ++i) {
    const Point& direction = spectrum.vectors[2 - i];
    stretch.axes[i] = {excess_ratio(shape_, std::sqrt(spectrum.values[2 - i] / least)), direction,
                       product(inverse(jacobian), direction)};
  }
  return stretch;
}

}  // namespace dgcc::runtime

#include "tests/invariance/trials/wording.h"

namespace dgcc::testing {
namespace {

double sign_under(const std::array<Point, 3>& axes, Rank rank) {
  double determinant = 0;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    determinant += axes[0][i] * (axes[1][j] * axes[2][k] - axes[1][k] * axes[2][j]);
  }
  return rank == Rank::AxialVector3 && determinant < 0 ? -1 : 1;
}

}  // namespace

double Wording::size_of(const Powers& powers) const {
  double size = 1;
  for (std::size_t i = 0; i < units.size(); ++i) size *= std::pow(units[i], powers[i]);
  return size;
}

Point Wording::position(const Point& in_problem) const {
  Point point = value(in_problem, Rank::Vector, {1});
  for (int axis = 0; axis < 3; ++axis) point[axis] += origin[axis];
  return point;
}

Point Wording::value(const Point& in_problem, Rank rank, const Powers& powers) const {
  const double size = size_of(powers) * sign_under(axes, rank);
  if (rank == Rank::Real) return {size * in_problem[0]};
  Point turned{};
  for (int k = 0; k < 9; ++k) turned[k % 3] += size * in_problem[k / 3] * axes[k / 3][k % 3];
  return turned;
}

Point Wording::value_in_problem(const Point& value, Rank rank, const Powers& powers) const {
  const double size = size_of(powers) * sign_under(axes, rank);
  if (rank == Rank::Real) return {value[0] / size};
  Point turned{};
  for (int k = 0; k < 9; ++k) turned[k / 3] += value[k % 3] / size * axes[k / 3][k % 3];
  return turned;
}

}  // namespace dgcc::testing

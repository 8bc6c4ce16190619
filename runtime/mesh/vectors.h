#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/mesh/shape.h"

/// Arithmetic on points, for the files of this folder.
namespace dgcc::runtime::vectors {

inline Point operator+(const Point& a, const Point& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double factor, const Point& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double norm(const Point& a) { return std::sqrt(dot(a, a)); }
inline double largest(const Point& a) {
  return std::max(std::abs(a[0]), std::max(std::abs(a[1]), std::abs(a[2])));
}

/// What a few operations on coordinates of this size can lose.
inline double round_off(double magnitude) {
  return 8 * std::numeric_limits<double>::epsilon() * magnitude;
}

/// The height along a direction that no grid follows, so that round-off seldom decides an order.
inline double generic_height(const Point& a) {
  return dot(a, {0.4342944819032518, 0.5772156649015329, 0.6931471805599453});
}

}  // namespace dgcc::runtime::vectors

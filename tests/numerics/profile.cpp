#include "tests/numerics/profile.h"

#include <algorithm>
#include <cmath>

namespace dgcc::testing {

Profile Profile::of_interval(const Solver& solver, const std::string& column, double low,
                             double high) {
  constexpr int parts = 32;
  const auto cells = solver.summary().elements;
  Profile profile;
  std::vector<Point> points;
  for (int cell = 0; cell < cells; ++cell) {
    for (int part = 0; part <= parts; ++part) {
      const double inside = std::clamp(1.0 * part / parts, 1e-6, 1 - 1e-6);
      profile.x.push_back(low + (high - low) * (cell + inside) / cells);
      points.push_back({profile.x.back(), 0, 0});
    }
  }
  profile.values = solver.sample(points).column(column);
  return profile;
}

Profile Profile::along(const Solver& solver, const std::string& column, Point from, Point to) {
  constexpr int count = 500;
  const double length = std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  Profile profile;
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) {
    const double share = (i + 0.5) / count;
    profile.x.push_back(share * length);
    for (int axis = 0; axis < 3; ++axis) points[i][axis] = std::lerp(from[axis], to[axis], share);
  }
  profile.values = solver.sample(points).column(column);
  return profile;
}

Profile Profile::between(double low, double high) const {
  const auto first = std::lower_bound(x.begin(), x.end(), low) - x.begin();
  const auto last = std::upper_bound(x.begin(), x.end(), high) - x.begin();
  return {{x.begin() + first, x.begin() + last}, {values.begin() + first, values.begin() + last}};
}

double Profile::min() const { return *std::min_element(values.begin(), values.end()); }
double Profile::max() const { return *std::max_element(values.begin(), values.end()); }

double Profile::total_variation() const {
  double sum = 0;
  for (std::size_t i = 1; i < x.size(); ++i) sum += std::abs(values[i] - values[i - 1]);
  return sum;
}

double Profile::l1_error(const std::function<double(double)>& exact) const {
  const auto error = [&](std::size_t i) { return std::abs(values[i] - exact(x[i])); };
  double sum = 0;
  for (std::size_t i = 1; i < x.size(); ++i) sum += (x[i] - x[i - 1]) * (error(i) + error(i - 1));
  return sum / 2;
}

double Profile::first_crossing(double level) const {
  for (std::size_t i = 1; i < x.size(); ++i) {
    if ((values[i - 1] > level) == (values[i] > level)) continue;
    return std::lerp(x[i - 1], x[i], (level - values[i - 1]) / (values[i] - values[i - 1]));
  }
  return NAN;
}

double Profile::last_crossing(double level) const {
  return Profile{{x.rbegin(), x.rend()}, {values.rbegin(), values.rend()}}.first_crossing(level);
}

double largest_difference(const std::vector<double>& a, const std::vector<double>& b,
                          double factor) {
  if (a.empty() || a.size() != b.size()) return NAN;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - factor * b[i]);
    if (std::isnan(difference)) return NAN;
    largest = std::max(largest, difference);
  }
  return largest;
}

}  // namespace dgcc::testing

#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dgcc/dgcc.h"

namespace dgcc::testing {

/// One column of a solution along a straight line.
struct Profile {
  std::vector<double> x;  ///< The first coordinate in 1D; otherwise the distance along the line.
  std::vector<double> values;

  /// Many points in each of the equal cells, out to their ends, so that jumps at faces are seen.
  static Profile of_interval(const Solver& solver, const std::string& column, double low = 0,
                             double high = 1);
  static Profile along(const Solver& solver, const std::string& column, Point from, Point to);

  Profile between(double low, double high) const;
  double min() const;
  double max() const;
  double total_variation() const;
  double l1_error(const std::function<double(double)>& exact) const;
  /// NaN if the values never pass the level.
  double first_crossing(double level) const;
  double last_crossing(double level) const;
};

/// The largest difference of two columns of equal length, the second times `factor`.
double largest_difference(const std::vector<double>& a, const std::vector<double>& b,
                          double factor = 1);

}  // namespace dgcc::testing

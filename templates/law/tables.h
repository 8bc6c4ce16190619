#pragma once

// Looks values up in a program's tables, as data::Table does on the host. The rows are doubles in
// either precision.

#include "templates/target/interval.h"

namespace dgcc::kernels {

struct TableRows {
  const double* arguments;  ///< The values follow them.
  int count;
  bool is_monotone;
  /// From the units of the kernel to those of the table, and back.
  double origin, argument_unit, per_value_unit;

  DGCC_INLINE double argument(Scalar given) const { return origin + argument_unit * given; }
  DGCC_INLINE double value(int row) const { return arguments[count + row]; }

  /// The last row but one at most.
  DGCC_INLINE int row_below(double at) const {
    // Right at once where the spacing is even.
    const double guess = (at - arguments[0]) / (arguments[count - 1] - arguments[0]) * (count - 1);
    int row = guess > 0 ? (guess < count - 2 ? int(guess) : count - 2) : 0;
    if (arguments[row] <= at && at < arguments[row + 1]) return row;
    row = 0;
    for (int left = count - 1; left > 1; left -= left / 2) {
      if (arguments[row + left / 2] <= at) row += left / 2;
    }
    return row;
  }

  DGCC_INLINE double slope_from(int row) const {
    const double width = arguments[row + 1] - arguments[row];
    return width > 0 ? (value(row + 1) - value(row)) / width : 0;
  }

  DGCC_INLINE double value_at(double at) const {
    if (at < arguments[0]) return value(0);
    if (at >= arguments[count - 1]) return value(count - 1);
    const int row = row_below(at);
    return value(row) + (at - arguments[row]) * slope_from(row);
  }
};

DGCC_INLINE Real table_value(TableRows rows, Real given) {
  return lanewise(
      [rows](Scalar s) { return rows.value_at(rows.argument(s)) * rows.per_value_unit; }, given);
}

DGCC_INLINE Real table_slope(TableRows rows, Real given) {
  const auto slope = [rows](Scalar s) {
    const double at = rows.argument(s);
    if (at < rows.arguments[0] || at > rows.arguments[rows.count - 1]) return 0.0;
    return rows.slope_from(rows.row_below(at)) * rows.argument_unit * rows.per_value_unit;
  };
  return nan_where(given != given, lanewise(slope, given));  // NOLINT(misc-redundant-expression)
}

/// The largest of `sign` times the values over an interval. Nothing is known of one that spans many
/// rows which rise and fall.
DGCC_INLINE Real table_extreme(TableRows rows, Interval given, double sign) {
  const auto largest = [rows, sign](Scalar low, Scalar high) {
    constexpr int most_rows = 32;
    const double from = rows.argument(low), to = rows.argument(high);
    const double at_from = sign * rows.value_at(from), at_to = sign * rows.value_at(to);
    if (!(from <= to)) return double_from(0x7ff8000000000000);
    double found = at_from > at_to ? at_from : at_to;
    const int first = rows.is_monotone ? rows.count : rows.row_below(from);
    for (int row = first; row < rows.count && rows.arguments[row] <= to; ++row) {
      if (row > first + most_rows) return double_from(0x7ff8000000000000);
      if (rows.arguments[row] >= from && sign * rows.value(row) > found)
        found = sign * rows.value(row);
    }
    return found * rows.per_value_unit;
  };
  return lanewise(largest, given.low, given.high);
}

DGCC_INLINE Interval table_bounds(TableRows rows, Interval given) {
  return {-table_extreme(rows, given, -1), table_extreme(rows, given, 1)};
}

}  // namespace dgcc::kernels

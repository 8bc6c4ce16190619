#include "data/table.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "data/digest.h"

namespace dgcc::data {

Table::Table(std::vector<double> arguments, std::vector<double> values)
    : arguments_(std::move(arguments)),
      values_(std::move(values)),
      is_monotone_(std::ranges::is_sorted(values_) ||
                   std::ranges::is_sorted(values_, std::greater())),
      digest_(digest_of({arguments_, values_})) {
  for (const double value : values_) largest_value_ = std::max(largest_value_, std::abs(value));
  for (std::size_t row = 0; row + 1 < values_.size(); ++row) {
    largest_slope_ = std::max(largest_slope_, std::abs(slope_from(row)));
  }
}

std::size_t Table::row_below(double argument) const {
  return std::upper_bound(arguments_.begin() + 1, arguments_.end() - 1, argument) -
         arguments_.begin() - 1;
}

double Table::slope_from(std::size_t row) const {
  const double width = arguments_[row + 1] - arguments_[row];
  return width > 0 ? (values_[row + 1] - values_[row]) / width : 0;
}

double Table::at(double argument) const {
  if (argument < arguments_.front()) return values_.front();
  if (argument >= arguments_.back()) return values_.back();
  const std::size_t row = row_below(argument);
  return values_[row] + (argument - arguments_[row]) * slope_from(row);
}

double Table::slope(double argument) const {
  if (argument < arguments_.front() || argument > arguments_.back()) return 0;
  return std::isnan(argument) ? argument : slope_from(row_below(argument));
}

/// From each corner, a line goes on for as long as it passes near all the rows in between.
std::vector<double> Table::corners() const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto [lowest, highest] = std::ranges::minmax(values_);
  const double tolerance = (highest - lowest) / 100;
  std::vector<double> found{arguments_.front()};
  std::size_t corner = 0;
  double least = -infinity, most = infinity;  // The slopes that such a line may have.
  const auto turn_at = [&](std::size_t row) {
    if (arguments_[row] > found.back()) found.push_back(arguments_[row]);
    corner = row;
    least = -infinity;
    most = infinity;
  };
  for (std::size_t row = 1; row < values_.size(); ++row) {
    const auto slope_to = [&](double offset) {
      return (values_[row] + offset - values_[corner]) / (arguments_[row] - arguments_[corner]);
    };
    if (arguments_[row] > arguments_[corner] && (slope_to(0) < least || slope_to(0) > most)) {
      turn_at(row - 1);
    }
    if (arguments_[row] == arguments_[corner]) {
      turn_at(row);
      continue;
    }
    least = std::max(least, slope_to(-tolerance));
    most = std::min(most, slope_to(tolerance));
  }
  turn_at(values_.size() - 1);
  return found;
}

}  // namespace dgcc::data

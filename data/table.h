#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::data {

/// A function of one real: linear between its rows, and constant beyond the ends.
class Table {
 public:
  /// At least two rows. The arguments rise, but two equal ones make a step.
  Table(std::vector<double> arguments, std::vector<double> values);

  /// At a step, the value above it. Both pass a NaN on.
  double at(double argument) const;
  /// At a row, that above it; at the last, that below.
  double slope(double argument) const;

  const std::vector<double>& arguments() const { return arguments_; }
  const std::vector<double>& values() const { return values_; }
  double largest_value() const { return largest_value_; }  ///< In magnitude, as is the next.
  double largest_slope() const { return largest_slope_; }
  bool is_monotone() const { return is_monotone_; }
  const std::string& digest() const { return digest_; }

  /// The arguments, rising, of those rows that give the function's shape to 1% of its range.
  std::vector<double> corners() const;

 private:
  std::size_t row_below(double argument) const;
  double slope_from(std::size_t row) const;

  std::vector<double> arguments_, values_;
  double largest_value_ = 0, largest_slope_ = 0;
  bool is_monotone_ = false;
  std::string digest_;
};

/// The column `name` of a file, or else its second, against its first. `place` is that of the call.
/// Throws InputError.
std::shared_ptr<const Table> read_table(const std::filesystem::path& file, const std::string& name,
                                        const Place& place);

}  // namespace dgcc::data

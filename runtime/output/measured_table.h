#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc::runtime {

using MeasuredPoints = std::vector<std::array<double, 2>>;

/// For each of the `wanted` columns, its values against the column `against`, from a user's table
/// that TableReader reads. It has to have at least one of them; but a table with one column of
/// values, whatever its name, serves one wanted column. Empty cells, and `nan` and its like, are
/// left out.
std::vector<MeasuredPoints> parse_measured_table(std::string_view text, const std::string& name,
                                                 const std::string& against,
                                                 const std::vector<std::string>& wanted);

}  // namespace dgcc::runtime

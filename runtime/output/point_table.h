#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

struct TablePoint {
  Point position{};
  int line = 0;  ///< Of the file.
};

/// The columns `x`, `y`, `z`, up to `dim`, of a table as a spreadsheet or a person saves it: with
/// any common separator, quotes, decimal commas, other columns, a title, comments and empty rows.
/// `text` is decoded already. What cannot be read without a guess is an InputError.
std::vector<TablePoint> parse_point_table(std::string_view text, const std::string& name, int dim);

std::vector<TablePoint> read_point_table(const std::filesystem::path& path, int dim);

}  // namespace dgcc::runtime

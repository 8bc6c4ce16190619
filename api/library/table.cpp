#include <fmt/core.h>

#include <algorithm>

#include "dgcc/dgcc.h"
#include "support/text.h"

namespace dgcc {
namespace {

std::size_t column_number(const Table& table, const std::string& name) {
  const auto found = std::ranges::find(table.columns, name);
  if (found == table.columns.end()) {
    throw UsageError(
        fmt::format("the table has no column '{}'; it has {}", name, join(table.columns)));
  }
  return found - table.columns.begin();
}

}  // namespace

double Table::at(std::size_t row, const std::string& name) const {
  if (row >= rows()) throw UsageError(fmt::format("no row {} in a table of {}", row, rows()));
  return values[row * columns.size() + column_number(*this, name)];
}

std::vector<double> Table::column(const std::string& name) const {
  const std::size_t number = column_number(*this, name);
  std::vector<double> result(rows());
  for (std::size_t row = 0; row < result.size(); ++row) {
    result[row] = values[row * columns.size() + number];
  }
  return result;
}

}  // namespace dgcc

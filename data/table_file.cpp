#include <fmt/core.h>

#include <algorithm>

#include "data/data_file.h"
#include "data/number_table.h"
#include "data/table.h"

namespace dgcc::data {
namespace {

/// Of the arguments, and of the values.
std::array<std::size_t, 2> table_columns(const NumberTable& table,
                                         const std::filesystem::path& file, const std::string& name,
                                         const Place& place) {
  std::vector<std::size_t> used;
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    if (!table.is_empty(column)) used.push_back(column);
  }
  if (used.size() < 2) {
    throw InputError(
        place, fmt::format("the header of '{}' does not fit its rows; give each column a name",
                           file.string()));
  }
  if (used.size() > 2 && table.has_headings() && table.headings()[used[0]].empty()) {
    throw InputError(place,
                     fmt::format("the first column of '{}' has no name; give it one, or remove "
                                 "it if it only numbers the rows",
                                 file.string()));
  }
  if (name.empty()) return {used[0], used[1]};
  const std::size_t named = find_named(table.headings(), name, "column", file, place);
  if (named == used[0]) {
    throw InputError(place,
                     fmt::format("'{}' is the first column of '{}', in which values are looked "
                                 "up; name one of the others",
                                 name, file.string()));
  }
  return {used[0], named};
}

Table table_in(const std::filesystem::path& file, const std::string& name, const Place& place) {
  if (is_netcdf(file, place)) {
    throw InputError(place, fmt::format("'{}' is a NetCDF file, which only 'grid' reads; save its "
                                        "columns as text",
                                        file.string()));
  }
  NumberTable table(file, name.empty() ? std::vector<std::string>() : std::vector{name});
  const std::array<std::size_t, 2> columns = table_columns(table, file, name, place);
  std::vector<double> arguments, values;
  table.for_each_row([&](const TableRow& row) {
    const double argument = table.number(row, columns[0]);
    const std::size_t count = arguments.size();
    if (count >= 2 && argument == arguments[count - 2] && argument == arguments.back()) {
      table.fail(row, fmt::format("this is the third row with {} in the first column; two make a "
                                  "step, so remove one, or save more digits",
                                  argument));
    }
    const bool rose = count > 0 && arguments.back() > arguments.front();
    const bool fell = count > 0 && arguments.back() < arguments.front();
    if ((rose && argument < arguments.back()) || (fell && argument > arguments.back())) {
      table.fail(row, fmt::format("the first column {} to {}, and then has {}; sort the rows by it",
                                  rose ? "rises" : "falls", arguments.back(), argument));
    }
    arguments.push_back(argument);
    values.push_back(table.number(row, columns[1]));
  });
  if (arguments.size() < 2) {
    throw InputError(Place{.file = file.string()},
                     "a table needs at least two rows of numbers; add some");
  }
  if (arguments.back() < arguments.front()) {
    std::ranges::reverse(arguments);
    std::ranges::reverse(values);
  }
  return {std::move(arguments), std::move(values)};
}

}  // namespace

std::shared_ptr<const Table> read_table(const std::filesystem::path& file, const std::string& name,
                                        const Place& place) {
  return std::make_shared<const Table>(
      read_for_call(place, [&] { return table_in(file, name, place); }));
}

}  // namespace dgcc::data

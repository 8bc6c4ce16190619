#include "runtime/output/measured_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "dgcc/error.h"
#include "support/table_reader.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

using Words = std::vector<std::string>;

/// Letter case counts only where it has to: between `P` and `p`.
std::optional<std::size_t> column_for(const TableReader& reader, const std::string& name,
                                      const Words& wanted) {
  const TableRow& headings = reader.header().row;
  for (const bool is_exact : {true, false}) {
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < headings.cells.size(); ++i) {
      const std::string heading = heading_name(headings.cells[i]);
      const bool is_alike =
          ascii_lower(heading) == ascii_lower(name) && std::ranges::count(wanted, heading) == 0;
      if (i == reader.header().columns[0] || !(is_exact ? heading == name : is_alike)) continue;
      if (found) reader.fail(headings, fmt::format("two columns are named '{}'; rename one", name));
      found = i;
    }
    if (found) return found;
  }
  return std::nullopt;
}

std::vector<std::optional<std::size_t>> columns_for(const TableReader& reader,
                                                    const Words& wanted) {
  std::vector<std::optional<std::size_t>> columns;
  for (const std::string& name : wanted) columns.push_back(column_for(reader, name, wanted));
  if (std::ranges::any_of(columns, [](const auto& each) { return each.has_value(); })) {
    return columns;
  }
  const TableReader::Header& header = reader.header();
  if (wanted.size() == 1 && header.row.cells.size() == 2) return {1 - header.columns[0]};
  reader.fail(header.row,
              fmt::format("no column has the name of one that is drawn, which are {}; rename it, "
                          "or choose other columns to draw",
                          join(wanted)));
}

}  // namespace

std::vector<MeasuredPoints> parse_measured_table(std::string_view text, const std::string& name,
                                                 const std::string& against, const Words& wanted) {
  // Beside a column `time`, a `T` is a temperature.
  const TableReader::Key key = against == "t" ? Words{"time", "t"} : Words{against};
  TableReader reader(text, name, {key},
                     fmt::format("no row names the column '{0}'; start the table with a row such "
                                 "as '{0},{1}'",
                                 against, wanted.front()));
  const std::vector<std::optional<std::size_t>> columns = columns_for(reader, wanted);
  std::vector<MeasuredPoints> series(wanted.size());
  reader.for_each_row([&](const TableRow& row) {
    const double place = reader.number(row, reader.header().columns[0], against);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!columns[i] || is_missing_value(row.cell(*columns[i]))) continue;
      series[i].push_back({place, reader.number(row, *columns[i], wanted[i])});
    }
  });
  if (std::ranges::all_of(series, &MeasuredPoints::empty)) {
    throw InputError(Place{.file = name}, "the table has no values to draw; add a row for each");
  }
  return series;
}

}  // namespace dgcc::runtime

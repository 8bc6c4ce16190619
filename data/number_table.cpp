#include "data/number_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.h"

namespace dgcc::data {

NumberTable::NumberTable(const std::filesystem::path& file,
                         const std::vector<std::string>& expected)
    : file_(file),
      layout_(find_columns(TextPieces(file).next(), file.string(), expected)),
      reader_(layout_.header, file.string()),
      numbers_(file.string()) {}

bool NumberTable::is_label(std::size_t column) const {
  return column < layout_.first_cells.size() && !layout_.first_cells[column].empty() &&
         std::ranges::count(layout_.header.columns, column) == 0;
}

bool NumberTable::is_empty(std::size_t column) const {
  return headings()[column].empty() &&
         (column >= layout_.first_cells.size() || layout_.first_cells[column].empty());
}

void NumberTable::for_each_row(const std::function<void(const TableRow&)>& visit) {
  const std::size_t width = layout_.header.columns.back() + 1;
  const auto visit_full = [&](const TableRow& row) {
    if (row.width < width) {
      fail(row, fmt::format("this row has {} of the table's {} columns; fill it in, or remove it",
                            row.width, width));
    }
    visit(row);
  };
  TextPieces pieces(file_);
  int line = 1;
  for (std::string_view text; !(text = pieces.next()).empty();) {
    for (; line <= reader_.header().row.line; ++line) text.remove_prefix(text.find('\n') + 1);
    reader_.for_each_row(text, line, visit_full);
  }
  numbers_.require_certainty(reader_.header().separator);
}

double NumberTable::number(const TableRow& row, std::size_t column) {
  const std::string_view cell = row.cell(column);
  if (const std::optional<double> value = numbers_.read(cell, row.line)) return *value;
  const bool is_named = column < headings().size() && !headings()[column].empty();
  const std::string what =
      is_named ? "the column '" + headings()[column] + "'" : fmt::format("column {}", column + 1);
  fail(row,
       cell.empty()
           ? fmt::format("this row has nothing in {}; fill it in, or remove the row", what)
           : fmt::format("{} has '{}', which is not a finite number; correct it, or remove the "
                         "row",
                         what, cell));
}

}  // namespace dgcc::data

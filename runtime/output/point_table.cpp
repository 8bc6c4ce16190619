#include "runtime/output/point_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "dgcc/error.h"
#include "runtime/output/table_text.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

constexpr std::size_t max_table_bytes = std::size_t{1} << 30;
constexpr int max_title_lines = 200;
constexpr std::string_view axis_names = "xyz";

struct Header {
  TableRow row;
  char separator = ',';
  std::vector<std::size_t> columns;  ///< Of each axis.
  std::string_view body;
};

/// The name in a heading such as `X`, `# x` or `x (m)`.
std::string heading_name(std::string_view heading) {
  heading.remove_prefix(std::min(heading.find_first_not_of("#%' "), heading.size()));
  return ascii_lower(trim(heading.substr(0, heading.find_first_of("(['"))));
}

std::vector<std::size_t> columns_named(const TableRow& row, int axis) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (heading_name(row.cells[i]) == axis_names.substr(axis, 1)) columns.push_back(i);
  }
  return columns;
}

/// Reads the first line of `text` as a header.
std::optional<Header> as_header(std::string_view text, int line, char separator, int dim) {
  std::string_view first_line = text.substr(0, text.find('\n'));
  Header header{.separator = separator};
  header.body = text.substr(std::min(first_line.size() + 1, text.size()));
  header.row = take_row(first_line, line, separator);
  if (separator == ' ') {
    std::erase_if(header.row.cells, [](const auto& cell) { return heading_name(cell).empty(); });
  }
  for (int axis = 0; axis < dim; ++axis) {
    const auto columns = columns_named(header.row, axis);
    if (columns.empty()) return std::nullopt;
    header.columns.push_back(columns.front());
  }
  return header;
}

/// A spreadsheet's `#N/A` or `#DIV/0!` is a missing value, which must not pass for a comment.
bool is_comment(std::string_view cell) {
  const bool is_error_value = cell.size() > 1 && cell[1] >= 'A' && cell[1] <= 'Z' &&
                              cell.find_first_of(" aeiou") == std::string_view::npos;
  return cell.starts_with('#') && !is_error_value;
}

bool is_blank(const TableRow& row) { return row.cells.empty() || is_comment(row.cells[0]); }

/// A title may name the axes too, but numbers follow only the header.
bool numbers_follow(const Header& header) {
  std::string_view text = header.body;
  for (int line = 0; !text.empty();) {
    const TableRow row = take_row(text, line, header.separator);
    if (is_blank(row)) continue;
    const std::size_t column = header.columns[0];
    return column < row.cells.size() && parse_table_number(row.cells[column]).has_value();
  }
  return false;
}

Header find_header(std::string_view text, const std::string& name, int dim) {
  std::optional<Header> first;
  // Blanks come last, as they also part the words of a title. The semicolon comes first, so that a
  // lone column may have decimal commas.
  for (const std::string_view separators : {";\t,|", " "}) {
    std::string_view rest = text;
    for (int line = 1; line <= max_title_lines && !rest.empty(); ++line) {
      for (const char separator : separators) {
        const std::optional<Header> header = as_header(rest, line, separator, dim);
        if (header && numbers_follow(*header)) return *header;
        if (!first) first = header;
      }
      rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    }
    if (first) return *first;
  }
  throw InputError(Place{.file = name},
                   fmt::format("no row names the columns of a point in {}D; start the table with "
                               "the row '{}'",
                               dim, std::string_view("x,y,z").substr(0, 2 * dim - 1)));
}

class RowReader {
 public:
  RowReader(const Header& header, const std::string& name) : header_(header), name_(name) {
    for (std::size_t axis = 0; axis < header.columns.size(); ++axis) {
      if (columns_named(header.row, axis).size() == 1) continue;
      fail(header.row, fmt::format("two columns are named '{}'; rename one", axis_names[axis]));
    }
  }

  Point read(const TableRow& row) {
    if (row.open_quote) fail(row, "a quote in this row is never closed");
    if (row.cells.size() > header_.row.cells.size()) {
      fail(row, fmt::format("this row has {} cells, but the header names {}; with decimal commas, "
                            "put semicolons between the cells",
                            row.cells.size(), header_.row.cells.size()));
    }
    Point position{};
    for (std::size_t axis = 0; axis < header_.columns.size(); ++axis) {
      position[axis] = number(row, header_.columns[axis], axis_names[axis]);
    }
    return position;
  }

 private:
  double number(const TableRow& row, std::size_t column, char axis) {
    if (column >= row.cells.size() || row.cells[column].empty()) {
      fail(row, fmt::format("this row has no {}; fill it in, or remove the row", axis));
    }
    const std::string& cell = row.cells[column];
    const std::optional<TableNumber> number = parse_table_number(cell);
    if (!number) fail(row, fmt::format("{} is '{}', which is not a finite number", axis, cell));
    if (number->decimal_mark == 0) return number->value;
    if (decimal_mark_ != 0 && decimal_mark_ != number->decimal_mark) {
      fail(row, fmt::format("{} is '{}', but earlier numbers have '{}' as their decimal mark; use "
                            "one mark throughout, and none for thousands",
                            axis, cell, decimal_mark_));
    }
    decimal_mark_ = number->decimal_mark;
    return number->value;
  }

  [[noreturn]] void fail(const TableRow& row, const std::string& message) const {
    throw InputError(Place{.file = name_, .line = row.line, .source_line = std::string(row.text)},
                     message);
  }

  const Header& header_;
  const std::string& name_;
  char decimal_mark_ = 0;
};

}  // namespace

std::vector<TablePoint> parse_point_table(std::string_view text, const std::string& name, int dim) {
  const Header header = find_header(text, name, dim);
  RowReader reader(header, name);
  std::vector<TablePoint> points;
  std::string_view rest = header.body;
  for (int line = header.row.line + 1; !rest.empty();) {
    const TableRow row = take_row(rest, line, header.separator);
    if (row.cells == header.row.cells) continue;  // Joined files repeat their header.
    // A `#` starts a comment, unless it starts a label such as `#1` in a full row.
    const bool has_label = header.columns[0] > 0 && row.cells.size() == header.row.cells.size();
    if (is_blank(row) && !has_label && !row.open_quote) continue;
    points.push_back({reader.read(row), row.line});
  }
  if (points.empty()) {
    throw InputError(Place{.file = name}, "the table has no points; add a row for each");
  }
  return points;
}

std::vector<TablePoint> read_point_table(const std::filesystem::path& path, int dim) {
  return parse_point_table(read_text(path, max_table_bytes), path.string(), dim);
}

}  // namespace dgcc::runtime

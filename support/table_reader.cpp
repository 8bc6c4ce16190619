#include "support/table_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "dgcc/error.h"
#include "support/text.h"

namespace dgcc {
namespace {

using Header = TableReader::Header;
using Key = TableReader::Key;

std::vector<std::size_t> columns_named(const TableRow& row, const Key& key) {
  std::vector<std::size_t> columns;
  for (auto name = key.begin(); name != key.end() && columns.empty(); ++name) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (ascii_lower(heading_name(row.cells[i])) == *name) columns.push_back(i);
    }
  }
  return columns;
}

/// `x (m),p` is two headings, even where a row such as `1,5` could pass for one number.
bool has_comma_outside_brackets(std::string_view heading) {
  int depth = 0;
  return std::ranges::any_of(heading, [&](char c) {
    depth += (c == '(' || c == '[') - (c == ')' || c == ']');
    return c == ',' && depth == 0;
  });
}

/// Reads the first line of `text` as a header.
std::optional<Header> as_header(std::string_view text, int line, char separator,
                                const std::vector<Key>& keys) {
  std::string_view first_line = text.substr(0, text.find('\n'));
  Header header{.separator = separator};
  header.body = text.substr(std::min(first_line.size() + 1, text.size()));
  header.row = take_row(first_line, line, separator);
  if (header.row.cells.size() == 1 && separator != ',' &&
      has_comma_outside_brackets(header.row.cells[0])) {
    return std::nullopt;
  }
  if (separator == ' ') {
    std::erase_if(header.row.cells, [](const auto& cell) { return heading_name(cell).empty(); });
  }
  for (const Key& key : keys) {
    const auto columns = columns_named(header.row, key);
    if (columns.empty()) return std::nullopt;
    header.columns.push_back(columns.front());
  }
  return header;
}

/// A title may name the axes too, but numbers follow only the header.
bool numbers_follow(const Header& header) {
  std::string_view text = header.body;
  for (int line = 0; !text.empty();) {
    const TableRow row = take_row(text, line, header.separator);
    if (row.is_blank()) continue;
    const std::size_t column = header.columns[0];
    return column < row.cells.size() && parse_table_number(row.cells[column]).has_value();
  }
  return false;
}

std::optional<Header> find_header(std::string_view text, const std::vector<Key>& keys) {
  std::optional<Header> first;
  // Blanks come last, as they also part the words of a title. The semicolon comes first, so that a
  // lone column may have decimal commas.
  for (const std::string_view separators : {";\t,|", " "}) {
    std::string_view rest = text;
    for (int line = 1; line <= max_title_lines && !rest.empty(); ++line) {
      for (const char separator : separators) {
        std::optional<Header> header = as_header(rest, line, separator, keys);
        if (header && numbers_follow(*header)) return header;
        if (!first) first = header;
      }
      rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    }
    if (first) return first;
  }
  return std::nullopt;
}

}  // namespace

std::string heading_name(std::string_view heading) {
  heading.remove_prefix(std::min(heading.find_first_not_of("#%' "), heading.size()));
  return std::string(trim(heading.substr(0, heading.find_first_of("(['"))));
}

TableReader::TableReader(std::string_view text, std::string name, const std::vector<Key>& keys,
                         const std::string& without_header)
    : name_(std::move(name)) {
  const std::optional<Header> found = find_header(text, keys);
  if (!found) throw InputError(Place{.file = name_}, without_header);
  header_ = *found;
  for (const Key& key : keys) {
    const std::vector<std::size_t> columns = columns_named(header_.row, key);
    if (columns.size() == 1) continue;
    fail(header_.row, fmt::format("two columns are named '{}'; rename one",
                                  ascii_lower(heading_name(header_.row.cells[columns[0]]))));
  }
}

TableReader::TableReader(Header header, std::string name)
    : name_(std::move(name)), header_(std::move(header)) {}

void TableReader::for_each_row(const std::function<void(const TableRow&)>& visit) const {
  int line = header_.row.line + 1;
  for_each_row(header_.body, line, visit);
}

void TableReader::for_each_row(std::string_view rest, int& line,
                               const std::function<void(const TableRow&)>& visit) const {
  for (TableRow row; !rest.empty();) {
    take_row(rest, line, header_.separator, row);
    if (row.cells == header_.row.cells) continue;  // Joined files repeat their header.
    // A `#` starts a comment, unless it starts a label such as `#1` in a full row.
    const bool has_label = header_.columns[0] > 0 && row.cells.size() == header_.row.cells.size();
    if (row.is_blank() && !has_label && !row.open_quote) continue;
    if (row.open_quote) fail(row, "a quote in this row is never closed");
    const std::size_t width = header_.row.cells.size();
    if (row.cells.size() > width && !is_comment(row.cells[width])) {
      fail(row, fmt::format("this row has {} cells, but the {} {}; with decimal commas, "
                            "put semicolons between the cells",
                            row.cells.size(), header_.has_names ? "header names" : "first has",
                            header_.row.cells.size()));
    }
    visit(row);
  }
}

double TableReader::number(const TableRow& row, std::size_t column, const std::string& what) {
  if (column >= row.cells.size() || row.cells[column].empty()) {
    fail(row, fmt::format("this row has no {}; fill it in, or remove the row", what));
  }
  const std::string& cell = row.cells[column];
  const std::optional<TableNumber> number = parse_table_number(cell);
  if (!number) fail(row, fmt::format("{} is '{}', which is not a finite number", what, cell));
  if (number->decimal_mark == 0) return number->value;
  if (decimal_mark_ != 0 && decimal_mark_ != number->decimal_mark) {
    fail(row, fmt::format("{} is '{}', but earlier numbers have '{}' as their decimal mark; use "
                          "one mark throughout, and none for thousands",
                          what, cell, decimal_mark_));
  }
  decimal_mark_ = number->decimal_mark;
  return number->value;
}

void TableReader::fail(const TableRow& row, const std::string& message) const {
  throw InputError(Place{.file = name_, .line = row.line, .source_line = std::string(row.text)},
                   message);
}

}  // namespace dgcc

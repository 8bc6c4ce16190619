#include "data/find_columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "dgcc/error.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

using Lines = std::vector<std::string_view>;

/// The comma comes last, as it may be a decimal mark between any of the others.
constexpr std::string_view column_separators = ";|\t ,";

TableRow split_line(const Lines& lines, std::size_t index, char separator) {
  std::string_view text = lines[index];
  int line = static_cast<int>(index) + 1;
  return take_row(text, line, separator);
}

bool is_number_cell(const std::string& cell) {
  return !cell.starts_with(',') && !cell.ends_with(',') && parse_table_number(cell).has_value();
}

/// The columns that have a number, or a word that stands for a missing one.
std::vector<std::size_t> number_columns(const TableRow& row) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    if (is_number_cell(cell) || (!cell.empty() && is_missing_value(cell))) columns.push_back(i);
  }
  return columns;
}

std::size_t count_numbers(const TableRow& row) {
  return std::ranges::count_if(row.cells, is_number_cell);
}

bool has_only_numbers(const TableRow& row) {
  return number_columns(row).size() + std::ranges::count(row.cells, "") == row.cells.size();
}

bool starts_with_number(const TableRow& row) {
  const auto first = std::ranges::find_if(row.cells, [](auto& cell) { return !cell.empty(); });
  return first != row.cells.end() && is_number_cell(*first);
}

/// A row may have labels, but then it takes the next one to tell it from a title.
std::optional<char> separator_of_data(const Lines& lines, std::size_t index) {
  for (const bool allows_labels : {false, true}) {
    for (const char separator : allows_labels ? ";|\t, " : column_separators) {
      const TableRow row = split_line(lines, index, separator);
      const std::vector<std::size_t> columns = number_columns(row);
      if (row.is_blank() || columns.size() < 2 || count_numbers(row) == 0) continue;
      // Tabs that line the columns up leave empty cells between them.
      const bool is_aligned = separator == '\t' && columns.back() - columns[0] >= columns.size();
      if (has_only_numbers(row)) {
        if (!is_aligned) return separator;
      } else if (allows_labels && index + 1 < lines.size()) {
        const auto is_alike = [&](std::size_t other) {
          return number_columns(split_line(lines, other, separator)) == columns;
        };
        if (is_alike(index + 1) && (index + 2 == lines.size() || is_alike(index + 2)))
          return separator;
      }
    }
  }
  return std::nullopt;
}

/// The ways in which a line may name the columns of rows that have this separator.
std::vector<TableRow> readings_as_header(const Lines& lines, std::size_t index, char separator) {
  std::string_view text = trim(lines[index]).empty() ? "" : lines[index];
  if (const std::size_t start = text.find_first_not_of("#%! \t");
      start != text.npos && text.substr(0, start).find_first_of("#%!") != text.npos) {
    text.remove_prefix(start);
  }
  const auto split = [&](std::string_view line, char by) {
    int number = static_cast<int>(index) + 1;
    TableRow row = take_row(line, number, by);
    row.text = lines[index];
    return row;
  };
  std::vector<TableRow> readings{split(text, separator)};
  for (const char other : std::string_view("\t;, ")) readings.push_back(split(text, other));
  // Names of several words, between wider gaps.
  std::string gapped(text);
  for (auto at = gapped.find("  "); at != gapped.npos; at = gapped.find("  ")) {
    gapped.replace(at, 2, "\t");
  }
  readings.push_back(split(gapped, '\t'));
  std::erase(readings.back().cells, "");
  // Units that stand apart from their names.
  readings.push_back(split(text, ' '));
  std::erase_if(readings.back().cells, [](const auto& cell) { return heading_name(cell).empty(); });
  return readings;
}

std::optional<TableRow> as_header(const Lines& lines, std::size_t index, const TableRow& data,
                                  char separator) {
  const std::vector<TableRow> readings = readings_as_header(lines, index, separator);
  const TableRow& plain = readings.front();
  const bool is_remark = is_comment(trim(lines[index]));
  // Its count may differ, which the rows are then blamed for: they may have decimal commas between
  // commas, or R's names of rows.
  const bool is_certain = separator == ' ' ? trim(lines[index]).starts_with('"') &&
                                                 plain.cells.size() + 1 == data.cells.size()
                                           : !is_remark;
  if (is_certain && plain.cells.size() >= 2) return plain;
  for (const TableRow& reading : readings) {
    if (reading.cells.size() == data.cells.size()) return reading;
  }
  return std::nullopt;
}

bool has_any_name(const TableRow& row, const std::vector<std::string>& names) {
  return std::ranges::any_of(row.cells, [&](const std::string& cell) {
    return std::ranges::any_of(names, [&](const std::string& name) {
      return ascii_lower(heading_name(cell)) == ascii_lower(heading_name(name));
    });
  });
}

/// Such as `about 5`, `inf` or `#DIV/0!`, and unlike the first word of a title.
bool is_spoilt_number(const std::string& cell) {
  constexpr std::string_view full_width = "\xEF\xBC";  // Those digits start so in UTF-8.
  return cell.find_first_of("0123456789#") != cell.npos || cell.starts_with(full_width) ||
         parse_real(cell).has_value();
}

/// A faulty first row must not pass for a title, and be left out.
std::size_t first_data_line(const Lines& lines, std::size_t first, char separator) {
  const std::size_t width = split_line(lines, first, separator).cells.size();
  for (std::size_t index = first; index-- > 0;) {
    const TableRow row = split_line(lines, index, separator);
    if (row.is_blank()) continue;
    const std::size_t numbers = count_numbers(row);
    const bool is_full = row.cells.size() == width;
    const auto follows_header = [&] {
      if (index == 0) return false;
      const TableRow above = split_line(lines, index - 1, separator);
      return above.cells.size() == width && count_numbers(above) == 0;
    };
    const bool is_data =
        (starts_with_number(row) && (is_full || numbers > 1 || has_only_numbers(row))) ||
        (numbers > 0 && is_full && (is_spoilt_number(row.cells[0]) || follows_header()));
    if (!is_data) break;
    first = index;
  }
  return first;
}

}  // namespace

TableLayout find_columns(std::string_view text, const std::string& file,
                         const std::vector<std::string>& expected) {
  Lines lines;
  for (std::string_view rest = text; !rest.empty() && lines.size() < max_title_lines + 3;) {
    lines.push_back(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(lines.back().size() + 1, rest.size()));
  }
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const std::optional<char> separator = separator_of_data(lines, index);
    if (!separator) continue;
    const TableRow data = split_line(lines, index, *separator);
    const std::size_t first = first_data_line(lines, index, *separator);
    TableReader::Header header{.row = {.cells = std::vector<std::string>(data.width)},
                               .separator = *separator,
                               .columns = number_columns(data),
                               .has_names = false};
    int best = -1;
    for (std::size_t above = first; above-- > 0;) {
      const std::optional<TableRow> names = as_header(lines, above, data, *separator);
      if (!names) continue;
      // A row of units may stop short.
      const int merit =
          2 * has_any_name(*names, expected) + (names->cells.size() >= data.cells.size());
      if (merit > best) header.row = *names;
      best = std::max(best, merit);
      header.has_names = true;
    }
    header.row.line = static_cast<int>(first);
    header.row.text = {};  // It would outlive the text.
    return {header, data.cells};
  }
  throw InputError(Place{.file = file},
                   fmt::format("no row of the first {} has two numbers; a table needs at least two "
                               "columns of them, parted by commas, semicolons, tabs or blanks, and "
                               "a date or a clock time is no number",
                               max_title_lines));
}

}  // namespace dgcc::data

// The cells of a delimited table, and the numbers in them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc {

struct TableRow {
  std::vector<std::string> cells;  ///< Unquoted and trimmed, without the empty ones at the end.
  std::size_t width = 0;           ///< The number of cells, with those.
  int line = 0;                    ///< Where the row starts.
  std::string_view text;           ///< Its first line.
  bool open_quote = false;         ///< A quote was never closed, and took in all that followed.

  /// Empty beyond the last.
  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }
  bool is_blank() const;  ///< Empty, or a comment.
};

/// Takes the first row off `text`, and advances `line`. A space as the separator stands for any
/// run of blanks.
TableRow take_row(std::string_view& text, int& line, char separator);
/// The same, into a row whose memory is used again.
void take_row(std::string_view& text, int& line, char separator, TableRow& row);

/// In ASCII and without quotes, so that its cells stand in it as they are.
bool is_plain_row(std::string_view text);

struct TableNumber {
  double value = 0;
  char decimal_mark = 0;  ///< '.', ',' or none.
};

/// A finite number with a decimal point or comma. Where it has both, the first groups thousands.
std::optional<TableNumber> parse_table_number(std::string_view cell);

/// Nothing, `nan`, `N/A` and the like.
bool is_missing_value(std::string_view cell);

/// Starts with `#`, `%` or a Markdown fence, and is no spreadsheet's error value such as `#N/A`.
bool is_comment(std::string_view cell);

}  // namespace dgcc

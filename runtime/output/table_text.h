// The cells of a delimited table, and the numbers in them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc::runtime {

struct TableRow {
  std::vector<std::string> cells;  ///< Unquoted and trimmed, without the empty ones at the end.
  int line = 0;                    ///< Where the row starts.
  std::string_view text;           ///< Its first line.
  bool open_quote = false;         ///< A quote was never closed, and took in all that followed.
};

/// Takes the first row off `text`, and advances `line`. A space as the separator stands for any
/// run of blanks.
TableRow take_row(std::string_view& text, int& line, char separator);

struct TableNumber {
  double value = 0;
  char decimal_mark = 0;  ///< '.', ',' or none.
};

/// A finite number with a decimal point or comma. Where it has both, the first groups thousands.
std::optional<TableNumber> parse_table_number(std::string_view cell);

}  // namespace dgcc::runtime

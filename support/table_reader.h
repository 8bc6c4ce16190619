#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/table_text.h"

namespace dgcc {

constexpr std::size_t max_table_bytes = std::size_t{1} << 30;
constexpr int max_title_lines = 200;

/// The name in a heading such as `X`, `# x` or `x (m)`.
std::string heading_name(std::string_view heading);

/// Reads a table as a spreadsheet or a person saves it: with any common separator, quotes, decimal
/// commas, a title, comments and empty rows. What cannot be read without a guess is an InputError.
class TableReader {
 public:
  /// The names, in lower case, of a column that the table must have. The first that it has counts.
  using Key = std::vector<std::string>;
  struct Header {
    TableRow row;
    char separator = ',';
    std::vector<std::size_t> columns;  ///< Of each key.
    std::string_view body;
    bool has_names = true;  ///< Otherwise `row` has an empty cell for each column.
  };

  /// `text` is decoded already, and outlives the reader. The header is the row that names the keys;
  /// `without_header` is the message if none does.
  TableReader(std::string_view text, std::string name, const std::vector<Key>& keys,
              const std::string& without_header);
  /// For a header that was found in another way.
  TableReader(Header header, std::string name);

  const Header& header() const { return header_; }
  void for_each_row(const std::function<void(const TableRow&)>& visit) const;
  /// For a table that comes in pieces. `line` is that of the first row in `rest`, and is advanced.
  void for_each_row(std::string_view rest, int& line,
                    const std::function<void(const TableRow&)>& visit) const;
  /// `what` names the column in messages.
  double number(const TableRow& row, std::size_t column, const std::string& what);
  [[noreturn]] void fail(const TableRow& row, const std::string& message) const;

 private:
  std::string name_;
  Header header_;
  char decimal_mark_ = 0;
};

}  // namespace dgcc

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/table_reader.h"

namespace dgcc::data {

struct TableLayout {
  TableReader::Header header;  ///< Its `columns` are those that have a number in `first_cells`.
  std::vector<std::string> first_cells;  ///< Of the first sound row.
};

/// Finds the layout of a table from its first row of numbers, as it need not have a header, nor
/// one that is parted in the same way. Of several lines that may be the header, one that has any
/// of the `expected` names wins. Throws InputError, naming `file`, if no row has two numbers.
TableLayout find_columns(std::string_view text, const std::string& file,
                         const std::vector<std::string>& expected);

}  // namespace dgcc::data

#include "data/number_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "dgcc/error.h"

namespace dgcc::data {
namespace {

bool may_mark_thousands(std::string_view cell) {
  cell.remove_prefix(std::min(cell.find_first_of("0123456789,."), cell.size()));
  const std::size_t mark = cell.find_first_of(",.");
  return mark >= 1 && mark <= 3 && cell.size() == mark + 4 && cell[0] != '0' &&
         cell.find_first_not_of("0123456789", mark + 1) == cell.npos;
}

}  // namespace

std::optional<double> NumberReader::read(std::string_view cell, int line) {
  const std::optional<TableNumber> number = parse_table_number(cell);
  if (!number) return std::nullopt;
  if (number->decimal_mark == 0) return number->value;
  if (mark_ == 0) {
    mark_ = number->decimal_mark;
    first_marked_ = cell;
    first_marked_line_ = line;
  }
  if (mark_ != number->decimal_mark) {
    throw InputError(Place{.file = file_, .line = line},
                     fmt::format("'{}' has another decimal mark than '{}' in line {}; use one mark "
                                 "throughout, and none for thousands",
                                 cell, first_marked_, first_marked_line_));
  }
  is_certain_ = is_certain_ || !may_mark_thousands(cell);
  return number->value;
}

void NumberReader::require_certainty(char separator) const {
  if (mark_ == 0 || is_certain_ || mark_ == (separator == ';' ? ',' : '.')) return;
  throw InputError(
      Place{.file = file_, .line = first_marked_line_},
      fmt::format(
          "the mark in '{}' may stand for decimals or thousands, and no other "
          "number tells which; save the file with decimal points and no semicolons, and no mark "
          "for thousands",
          first_marked_));
}

}  // namespace dgcc::data

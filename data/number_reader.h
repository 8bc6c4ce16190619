#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/table_text.h"

namespace dgcc::data {

/// Reads the numbers of one file, and notices a mark that may stand for thousands.
class NumberReader {
 public:
  explicit NumberReader(std::string file) : file_(std::move(file)) {}

  /// Nothing unless `cell` is a finite number. Throws InputError if its decimal mark is not that of
  /// earlier ones.
  std::optional<double> read(std::string_view cell, int line);
  /// Throws InputError if every mark so far may as well stand for thousands, as that of `1,250`
  /// may. Between semicolons a comma is a decimal mark, and elsewhere a point is.
  void require_certainty(char separator) const;

 private:
  std::string file_;
  char mark_ = 0;
  bool is_certain_ = false;
  std::string first_marked_;
  int first_marked_line_ = 0;
};

}  // namespace dgcc::data

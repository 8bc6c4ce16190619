#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "dsl/lower/elaborator.h"

namespace dgcc::dsl {

/// Reads the values of settings, which are known before the solve. `what` starts the messages.
struct SettingReader {
  Elaborator& constants;

  std::vector<double> reals(const Expression& expression, const std::string& what,
                            const Shape& shape) const;
  double real(const Expression& expression, const std::string& what) const;
  /// `note` follows the range in the message.
  static long long whole(double value, Span span, const std::string& what, long long lowest,
                         long long highest, const std::string& note = "");
  /// Which of `words` it is, in any letter case and with or without quotes.
  static int word(const Expression& expression, const std::string& what,
                  const std::vector<std::string>& words);
  /// From the folder of the file that names it. On the command line, from the current folder, or
  /// else the program's.
  static std::filesystem::path path(const Word& name);
};

}  // namespace dgcc::dsl

#include "dsl/syntax/cpp_block.h"

#include <algorithm>

namespace dgcc::dsl {
namespace {

/// A literal that is not closed ends with its line. Clang will have more to say about it.
std::size_t after_literal(std::string_view text, std::size_t at) {
  const char quote = text[at++];
  while (at < text.size() && text[at] != quote && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return at + 1;
}

/// The position after the comment, literal or single character at `at`.
std::size_t after_item(std::string_view text, std::size_t at) {
  const auto after = [&](std::string_view end) {
    return std::min(text.find(end, at + 2), text.size()) + end.size();
  };
  const std::string_view rest = text.substr(at);
  if (rest.starts_with("//")) return after("\n");
  if (rest.starts_with("/*")) return after("*/");
  const bool separates_digits = text[at - 1] >= '0' && text[at - 1] <= '9';
  if (rest[0] == '"' || (rest[0] == '\'' && !separates_digits)) return after_literal(text, at);
  return at + 1;
}

}  // namespace

std::size_t closing_brace(std::string_view text, std::size_t opening) {
  int depth = 1;
  for (std::size_t at = opening + 1; at < text.size(); at = after_item(text, at)) {
    depth += (text[at] == '{') - (text[at] == '}');
    if (depth == 0) return at;
  }
  return text.npos;
}

}  // namespace dgcc::dsl

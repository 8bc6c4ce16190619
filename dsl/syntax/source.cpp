#include "dsl/syntax/source.h"

#include <algorithm>

namespace dgcc::dsl {
namespace {

int character_count(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

std::string_view Span::text() const {
  return std::string_view(source->text).substr(begin, end - begin);
}

bool Span::in_library() const { return source && source->kind == Source::Kind::Library; }

Place Span::place() const {
  if (!source) return {};
  if (begin < 0) return {.file = source->name};
  const std::string_view all = source->text;
  const std::string_view before = all.substr(0, begin);
  const std::size_t line_start = before.rfind('\n') + 1;
  const std::size_t line_end = std::min(all.find('\n', begin), all.size());
  // Every place holds a copy of its line, so a monstrous one is left out.
  const std::size_t shown = line_end - line_start <= 20'000 ? line_end - line_start : 0;
  return {.file = source->name,
          .line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
          .column = 1 + character_count(before.substr(line_start)),
          .length = std::max(1, character_count(text().substr(0, line_end - begin))),
          .source_line = std::string(all.substr(line_start, shown))};
}

}  // namespace dgcc::dsl

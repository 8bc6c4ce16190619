#include "dsl/syntax/edit.h"

#include <algorithm>

#include "support/text.h"

namespace dgcc::dsl {

std::string edited(Span span, std::vector<Edit> edits) {
  std::ranges::sort(edits, {},
                    [](const Edit& edit) { return std::pair(edit.span.begin, edit.span.end); });
  std::string text;
  for (const Edit& edit : edits) {
    if (edit.span.source != span.source || edit.span.begin < span.begin) continue;
    if (edit.span.end > span.end) continue;
    text += Span{span.source, span.begin, edit.span.begin}.text();
    text += edit.text;
    span.begin = edit.span.end;
  }
  return text += span.text();
}

std::string remedy(Span span, const std::vector<Edit>& edits) {
  constexpr std::size_t longest = 600;
  const std::string_view all = span.source->text;
  const Span lines{span.source, static_cast<int>(all.substr(0, span.begin).rfind('\n') + 1),
                   static_cast<int>(std::min(all.find('\n', span.end), all.size()))};
  const std::string text = edited(lines, edits);
  const std::size_t first = text.find_first_not_of("; \t");
  const bool is_removal = std::ranges::all_of(edits, &std::string::empty, &Edit::text);
  const bool is_one_line = lines.text().find('\n') == all.npos;
  if (first == text.npos || (text[first] == '#' && is_removal)) {
    return is_one_line ? "; remove this line" : "; remove this statement";
  }
  const std::string_view shown = trim(std::string_view(text).substr(first));
  const auto is_control = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n'; };
  if (shown.size() > longest || std::ranges::any_of(shown, is_control)) return "";
  const char* lead = span.source->kind == Source::Kind::Option ? "; the option becomes: "
                     : is_one_line                             ? "; the line becomes: "
                                                               : "; the lines become:\n";
  return lead + std::string(shown);
}

}  // namespace dgcc::dsl

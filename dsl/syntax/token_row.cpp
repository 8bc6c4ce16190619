#include "dsl/syntax/token_row.h"

#include "dsl/syntax/vocabulary.h"

namespace dgcc::dsl {

std::string TokenRow::text(int first, int last) const {
  return first > last ? "" : std::string(span(first, last).text());
}

Edit TokenRow::replace_spaced(Span span, const std::string& text) const {
  const std::string& all = span.source->text;
  while (span.begin > 0 && all[span.begin - 1] == ' ') --span.begin;
  while (all[span.end] == ' ') ++span.end;
  return {span, " " + text + " "};
}

Edit TokenRow::after(int i, std::string text) const {
  const Span& own = (*this)[i].span;
  const Token& next = (*this)[i + 1];
  return {{own.source, own.end, next.starts_line ? own.end : next.span.begin}, std::move(text)};
}

bool TokenRow::is_number(int i) const {
  const Token& token = (*this)[i];
  const bool has_suffix = token.kind == Token::Kind::Invalid && !token.meant.empty();
  return token.kind == Token::Kind::Number || has_suffix;
}

bool TokenRow::opens(int i) const {
  return (*this)[i].is("(") || (*this)[i].is("[") || (*this)[i].is("{");
}

bool TokenRow::closes(int i) const {
  return (*this)[i].is(")") || (*this)[i].is("]") || (*this)[i].is("}");
}

int TokenRow::closing(int i) const {
  for (int depth = 0; i < size(); ++i) {
    depth += opens(i) - closes(i);
    if (depth == 0) return i;
  }
  return size();
}

int TokenRow::find(int i, std::string_view word) const {
  for (; i < size() && !closes(i); i = next_outside(i)) {
    if (typed(i) == word) return i;
  }
  return size();
}

int TokenRow::expression_start(int i) const {
  constexpr std::string_view separators[] = {",", ";", "=", "then", "else", "?", ":"};
  for (int depth = 0; i > 0; --i) {
    depth += closes(i - 1) - opens(i - 1);
    if (depth < 0 || (depth == 0 && is_one_of(typed(i - 1), separators))) break;
  }
  return i;
}

std::vector<std::string> TokenRow::items(int i) const {
  std::vector<std::string> found;
  for (const int end = closing(i); i + 1 < end;) {
    const int comma = std::min(find(i + 1, ","), end);
    found.push_back(text(i + 1, comma - 1));
    i = comma;
  }
  return found;
}

}  // namespace dgcc::dsl

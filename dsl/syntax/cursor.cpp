#include "dsl/syntax/cursor.h"

#include <fmt/core.h>

#include "dsl/limits.h"
#include "dsl/syntax/vocabulary.h"

namespace dgcc::dsl {
namespace {

using TokenKind = Token::Kind;

bool touch(const Token& a, const Token& b) { return a.span.end == b.span.begin; }

bool is_operand(const Token& token) {
  return token.kind == TokenKind::Name || token.kind == TokenKind::Number;
}

}  // namespace

const Token& Cursor::peek(int ahead) const {
  return tokens_[std::min<std::size_t>(position_ + ahead, tokens_.size() - 1)];
}

const Token& Cursor::next() {
  const Token& token = peek();
  if (token.kind != TokenKind::End) ++position_;
  return token;
}

Word Cursor::next_word() {
  const Token& token = next();
  return {token.text, token.span};
}

bool Cursor::accept(std::string_view symbol) {
  if (!peek().is(symbol)) return false;
  next();
  return true;
}

void Cursor::expect(std::string_view symbol) {
  if (!accept(symbol)) throw unexpected(fmt::format("'{}'", symbol));
}

void Cursor::expect_closing(const Token& opening) {
  const std::string_view closing = opening.is("(") ? ")" : opening.is("[") ? "]" : "}";
  if (accept(closing)) return;
  Problem problem = unexpected(fmt::format("'{}'", closing));
  if (peek().kind != TokenKind::Invalid) {
    problem.notes.push_back({opening.span, fmt::format("to close this '{}'", opening.text)});
  }
  throw problem;
}

Word Cursor::expect_name(const std::string& what) {
  if (peek().kind != TokenKind::Name || at_statement()) throw unexpected(what);
  return next_word();
}

void Cursor::limit_list(std::size_t count) const {
  if (count < limits::entries) return;
  throw Problem(
      peek().span,
      fmt::format(
          "this list is too long: the limit is {} entries; a table belongs in a 'cpp' block",
          limits::entries));
}

bool Cursor::at_statement() const {
  const Token& first = peek();
  const Token& second = peek(1);
  if (first.kind == TokenKind::End) return true;
  if (!first.starts_line || first.kind != TokenKind::Name) return false;
  if (second.is("=") || second.kind == TokenKind::Cpp) return true;
  if (second.is(".") && peek(3).is("=") &&
      (first.is_name("viscosity") || peek(2).is_name("every"))) {
    return true;
  }
  return is_one_of(first.text, keywords) && !second.starts_line &&
         (is_operand(second) || second.kind == TokenKind::Text);
}

std::string Cursor::habit() const {
  const Token& token = peek();
  if (token.is(",") && last().kind == TokenKind::Number && peek(1).kind == TokenKind::Number &&
      touch(last(), token) && touch(token, peek(1))) {
    return fmt::format("; a number has a decimal point: write {}.{}", last().text, peek(1).text);
  }
  if (token.is_name("elif") || token.is_name("elseif")) return "; write 'else if'";
  if (token.is_name("mod")) return "; write mod(a, b)";
  if (token.is("=") && position_ > 0) return "; to compare, write '=='";
  const bool follows_operand = is_operand(last()) || last().is(")");
  if (token.is("(") && follows_operand) return "; for a product write '*'";
  return "";
}

Problem Cursor::unexpected(const std::string& what) const {
  const Token& token = peek();
  if (token.kind == TokenKind::Invalid) return {token.span, token.text};
  if (position_ > 0 && at_statement()) {
    const Span after{last().span.source, last().span.end, last().span.end};
    return {after, fmt::format("expected {} before the end of the line", what)};
  }
  const std::string_view typed = token.span.text();
  const std::string_view shown = token.kind == TokenKind::Cpp ? "{" : typed;
  return {token.span, fmt::format("expected {}, but found '{}'{}", what, shown, habit())};
}

void Cursor::recover(int start) {
  const int failed_at = std::max(position_, start + 1);
  int open_braces = 0;
  int open_brackets = 0;
  for (position_ = start; peek().kind != TokenKind::End; next()) {
    const bool is_local = open_braces > 0 && peek().is_name("let");
    const bool follows_whole_line =
        peek().starts_line && open_braces <= 0 && open_brackets <= 0 &&
        (is_operand(last()) || last().is(")") || last().is("]") || last().is(";"));
    const bool is_new = at_statement() || (follows_whole_line && peek().kind == TokenKind::Name);
    if (position_ >= failed_at && is_new && !is_local) return;
    open_brackets += peek().is("(") + peek().is("[") - peek().is(")") - peek().is("]");
    open_braces += peek().is("{") - peek().is("}");
  }
}

}  // namespace dgcc::dsl

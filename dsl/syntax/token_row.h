#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/syntax/edit.h"
#include "dsl/syntax/lexer.h"

namespace dgcc::dsl {

/// A way of writing from elsewhere, and how to mend it. Without edits, that is not known.
struct Habit {
  Span span;
  std::string message;
  std::vector<Edit> edits;
};

/// The tokens of a statement that need not parse, and how their brackets nest.
class TokenRow {
 public:
  explicit TokenRow(const Source& source) : tokens_(tokenize(source)) {}

  int size() const { return static_cast<int>(tokens_.size()) - 1; }
  /// The End token, for a number beyond either end.
  const Token& operator[](int i) const {
    return i >= 0 && i < size() ? tokens_[i] : tokens_.back();
  }

  /// As it was typed, which also tells Invalid tokens apart.
  std::string_view typed(int i) const { return (*this)[i].span.text(); }
  Span span(int first, int last) const { return (*this)[first].span.to((*this)[last].span); }
  std::string text(int first, int last) const;
  Edit replace(int i, std::string text) const { return {(*this)[i].span, std::move(text)}; }
  /// With a space on each side.
  Edit replace_spaced(Span span, const std::string& text) const;
  /// Replaces the blanks that follow a token.
  Edit after(int i, std::string text) const;

  bool is_name(int i) const { return (*this)[i].kind == Token::Kind::Name; }
  bool is_number(int i) const;
  bool opens(int i) const;
  bool closes(int i) const;
  bool ends_operand(int i) const { return is_name(i) || is_number(i) || closes(i); }
  bool touches_next(int i) const { return (*this)[i].span.end == (*this)[i + 1].span.begin; }

  /// The bracket that closes token `i`, or `size()`.
  int closing(int i) const;
  /// The token after `i`, and after the bracket that it opens.
  int next_outside(int i) const { return (opens(i) ? closing(i) : i) + 1; }
  /// The first token from `i` on that is typed so, in the same bracket; or `size()`.
  int find(int i, std::string_view word) const;
  /// Where the expression that ends before token `i` begins.
  int expression_start(int i) const;
  /// What stands between the commas of the bracket that token `i` opens.
  std::vector<std::string> items(int i) const;

 private:
  std::vector<Token> tokens_;
};

/// The habit that shows at a token, in a statement's form or in an expression.
std::optional<Habit> statement_habit(const TokenRow& row, int i);
std::optional<Habit> expression_habit(const TokenRow& row, int i);

}  // namespace dgcc::dsl

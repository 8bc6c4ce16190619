#pragma once

#include <span>
#include <string>
#include <vector>

#include "dsl/syntax/lexer.h"
#include "dsl/syntax/report.h"
#include "dsl/syntax/tree.h"

namespace dgcc::dsl {

/// The parser's place among the tokens. What is not as expected throws a Problem.
class Cursor {
 public:
  explicit Cursor(const Source& source) : tokens_(tokenize(source)) {}

  const Token& peek(int ahead = 0) const;
  const Token& last() const { return tokens_[position_ > 0 ? position_ - 1 : 0]; }
  const Token& next();
  Word next_word();
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  /// The bracket that closes `opening`.
  void expect_closing(const Token& opening);
  Word expect_name(const std::string& what);

  /// Refuses one more item in a list that has `count` already, at the limit.
  void limit_list(std::size_t count) const;

  /// Whether the next token starts a line that can only be a statement.
  bool at_statement() const;
  /// "expected `what`", or something more helpful if the next token shows a known habit.
  Problem unexpected(const std::string& what) const;
  /// Moves to the first statement after the one that began at `start` and failed.
  void recover(int start);

  int position() const { return position_; }
  /// The tokens from `start` up to the next one.
  std::span<const Token> since(int start) const {
    return std::span(tokens_).subspan(start, position_ - start);
  }

 private:
  std::string habit() const;

  std::vector<Token> tokens_;
  int position_ = 0;
};

}  // namespace dgcc::dsl

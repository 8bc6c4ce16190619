#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tests/simgpu/memory.h"

namespace simgpu {

/// A word, such as `ld.global.f64`, `%r1` or `-8`, or one mark of punctuation.
struct Token {
  std::string_view text;
  int line = 0;
};

/// Ends with an empty token.
std::vector<Token> tokenize(std::string_view ptx);

/// `.space [.align N] .type name[[count]]`.
struct Declaration {
  std::string_view space;
  std::string_view name;
  std::size_t element_bytes = 0;
  std::size_t bytes = 0;
};

/// A place among the tokens.
class Reader {
 public:
  Reader() = default;
  explicit Reader(const Token* at) : at_(at) {}

  std::string_view peek() const { return at_->text; }
  int line() const { return at_->line; }
  std::string_view next();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  void skip_past(std::string_view text);
  /// The bits of an integer or floating-point literal.
  std::uint64_t number();
  Declaration declaration();
  /// A list in parentheses, if there is one.
  std::vector<Declaration> parameters();

  [[noreturn]] void refuse(const std::string& what) const;

 private:
  const Token* at_ = nullptr;
};

/// An instruction's name, from which the decoder takes the modifiers that it understands.
class Mnemonic {
 public:
  explicit Mnemonic(std::string_view text) : rest_(text) {}

  std::string_view stem() const { return std::string_view(rest_).substr(0, rest_.find('.')); }
  std::string type() const { return rest_.substr(rest_.rfind('.') + 1); }
  const std::string& rest() const { return rest_; }
  bool take(std::string_view modifier);

 private:
  std::string rest_;
};

/// 8 for `f64`; 0 for what is not a type.
std::size_t bytes_of(std::string_view type);

}  // namespace simgpu

#pragma once

#include <string>
#include <vector>

#include "dsl/syntax/source.h"

namespace dgcc::dsl {

struct Token {
  enum class Kind {
    Name,
    Number,
    Text,     ///< `text` is what stands between the quotes.
    Symbol,   ///< An operator, a bracket or a reserved word, in its usual spelling.
    Cpp,      ///< The span is the inside of a `cpp` block's braces.
    Invalid,  ///< `text` is the message.
    End,
  };

  Kind kind = Kind::End;
  std::string text;
  double number = 0;
  Span span;
  bool starts_line = false;
  std::string meant;  ///< For a number that is Invalid by its suffix: what to type.

  bool is(std::string_view symbol) const { return kind == Kind::Symbol && text == symbol; }
  bool is_name(std::string_view name) const { return kind == Kind::Name && text == name; }
};

/// The last token is End. Spellings from other languages and from word processors become the usual
/// ones where their meaning is plain, and Invalid tokens that say what to type where it is not.
std::vector<Token> tokenize(const Source& source);

}  // namespace dgcc::dsl

#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "dsl/syntax/source.h"

namespace dgcc::dsl {

/// A name or an operator.
struct Word {
  std::string text;
  Span span;
};

/// Runs of operators and of `else if` are flat, so that their length is not a depth.
struct Expression {
  enum class Kind {
    Invalid,  ///< What did not parse.
    Number,
    Text,    ///< words: the text.
    Name,    ///< words: the name.
    Call,    ///< words: the function. children: the arguments.
    List,    ///< children: the entries.
    Index,   ///< children: the vector, the index.
    Member,  ///< words: the name. children: the state.
    Unary,   ///< words: the operator. children: the operand.
    Chain,   ///< children: operands of one precedence. words: the operators between them.
    If,      ///< children: condition and value for each branch, then the `else` value.
    Block,   ///< words: the local names. children: their values, then the result.
    Named,   ///< An argument with a name, as `with` takes. words: the name. children: the value.
    Sum,     ///< children: the right sides of an `=` and of each `+=`, perhaps from several files.
  };

  Kind kind = Kind::Invalid;
  Span span;
  std::vector<Word> words;
  std::vector<Expression> children;
  double number = 0;

  bool is_name(std::string_view name) const { return kind == Kind::Name && words[0].text == name; }
  bool is_call(std::string_view name) const { return kind == Kind::Call && words[0].text == name; }
  /// The children of a Sum, or else itself.
  std::span<const Expression> parts() const {
    return kind == Kind::Sum ? std::span(children) : std::span(this, 1);
  }
};

struct Module;

/// `state`, `implicit`, `output` and `monitor` lines become one statement for each item.
struct Statement {
  enum class Kind {
    Use,        ///< values: a Name or a Text.
    Param,      ///< name = value.
    Let,        ///< name = value.
    Field,      ///< name = value.
    Function,   ///< name(parameters) = value.
    State,      ///< name, with the sizes of a vector or a matrix as its values.
    Flux,       ///< name = value.
    Source,     ///< name = value.
    Viscous,    ///< name = value.
    Diffusion,  ///< name = value.
    Implicit,   ///< name.
    Setting,    ///< name = values. `positive` is one too.
    Output,     ///< name = value; the name is the value's text unless it is given.
    Monitor,    ///< name = value.
    Boundary,   ///< labels = value.
    Periodic,   ///< labels.
    Cpp,        ///< The name's span is the code.
  };

  Kind kind = Kind::Setting;
  Span keyword;
  Word name;
  std::vector<Word> parameters;
  std::vector<Expression> labels;  ///< Each a Name, a Text or a Number, with its text as a word.
  std::vector<Expression> values;
  bool is_default = false;   ///< A `let` or `fn` that a later file may replace.
  bool is_open = false;      ///< A default whose replacement holds in the library too.
  bool is_addition = false;  ///< It has `+=`; in Definitions, with no `=` before it.
  Span whole;                ///< Shared by the items of a `state` or `output` line.
  Span assignment;           ///< ` = value`, where a `state` line has it by mistake.
  /// For a `name = value` that is no setting and did not parse: its text with its habits mended.
  std::shared_ptr<const Module> mended;

  const Expression& value() const { return values.front(); }
  bool is_equation() const {
    return kind == Kind::Flux || kind == Kind::Source || kind == Kind::Viscous ||
           kind == Kind::Diffusion;
  }
  bool can_be_given_again() const { return kind == Kind::Param || kind == Kind::Field; }
  /// What stands before the `=`.
  Span head() const { return keyword.to(name.span); }
  /// Adds the names that its values read or call, but for its parameters.
  void append_names(std::vector<std::string>& names) const;
};

/// Spans point at `source`, so a module stays where it is made.
struct Module {
  Source source;
  std::vector<Statement> statements;
  bool lost_statements = false;             ///< Some failed to parse before their name was known.
  std::vector<std::string> unparsed_names;  ///< Those in the statements that failed.
};

}  // namespace dgcc::dsl

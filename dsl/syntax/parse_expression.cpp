#include "dsl/syntax/parse_expression.h"

#include <fmt/core.h>

#include "dsl/limits.h"
#include "dsl/syntax/vocabulary.h"

namespace dgcc::dsl {
namespace {

using Form = Expression::Kind;

enum Level { Or, And, Not, Comparison, Sum, Product, Sign, NoOperator };

Level level_of(const Token& token) {
  if (token.kind != Token::Kind::Symbol) return NoOperator;
  const std::string& s = token.text;
  if (s == "or") return Or;
  if (s == "and") return And;
  if (s == "<" || s == "<=" || s == ">" || s == ">=" || s == "==" || s == "!=") return Comparison;
  if (s == "+" || s == "-") return Sum;
  return s == "*" || s == "/" ? Product : NoOperator;
}

/// An expression that starts with `first`, as its first child.
Expression around(Form kind, Expression first) {
  Expression outer{kind, first.span};
  outer.children.push_back(std::move(first));
  return outer;
}

/// Once it has thrown it is not used again, so it does not restore its state.
class ExpressionParser {
 public:
  explicit ExpressionParser(Cursor& cursor) : cursor_(cursor) {}

  /// Operators from `loosest` on.
  Expression parse(Level loosest = Or) {
    deepen();
    Expression left = parse_prefixed(loosest);
    while (continues() && level_of(cursor_.peek()) >= loosest &&
           level_of(cursor_.peek()) != NoOperator) {
      left = parse_chain(std::move(left));
    }
    --depth_;
    return left;
  }

 private:
  void deepen() {
    if (++depth_ <= limits::nesting) return;
    throw Problem(cursor_.peek().span,
                  fmt::format("the expression is nested too deeply: the limit is {} levels; name "
                              "some of its parts with 'let'",
                              limits::nesting));
  }

  bool continues() const { return in_brackets_ || !cursor_.peek().starts_line; }
  bool continues_with(std::string_view symbol) const {
    return continues() && cursor_.peek().is(symbol);
  }

  Expression finished(Expression expression) const {
    expression.span = expression.span.to(cursor_.last().span);
    return expression;
  }

  Expression parse_chain(Expression first) {
    const Level level = level_of(cursor_.peek());
    Expression chain = around(Form::Chain, std::move(first));
    while (continues() && level_of(cursor_.peek()) == level) {
      chain.words.push_back(cursor_.next_word());
      chain.children.push_back(parse(static_cast<Level>(level + 1)));
    }
    return finished(std::move(chain));
  }

  Expression parse_prefixed(Level loosest) {
    const Token& token = cursor_.peek();
    const bool is_sign = token.is("-") || token.is("+");
    if (!is_sign && !(token.is("not") && loosest <= Not)) return parse_power();
    Expression unary{Form::Unary, token.span, {cursor_.next_word()}};
    unary.children.push_back(parse(is_sign ? Sign : Not));
    return finished(std::move(unary));
  }

  Expression parse_power() {
    Expression base = parse_suffixed();
    if (!continues_with("^")) return base;
    Expression power = around(Form::Chain, std::move(base));
    power.words.push_back(cursor_.next_word());
    power.children.push_back(parse(Sign));
    return finished(std::move(power));
  }

  Expression parse_suffixed() {
    const int depth = depth_;
    Expression inner = parse_primary();
    while (continues_with("[") || continues_with(".")) {
      deepen();
      const Token& symbol = cursor_.next();
      inner = around(symbol.is("[") ? Form::Index : Form::Member, std::move(inner));
      if (symbol.is("[")) {
        inner.children.push_back(parse_enclosed(symbol));
      } else {
        inner.words.push_back(cursor_.expect_name("a name after '.'"));
      }
      inner = finished(std::move(inner));
    }
    depth_ = depth;
    return inner;
  }

  Expression parse_primary() {
    const Token& token = cursor_.peek();
    if (token.is("if")) return parse_if();
    if (token.is("{")) return parse_block();
    if (token.is("(")) {
      Expression inner = parse_enclosed(cursor_.next());
      inner.span = token.span;
      return finished(std::move(inner));
    }
    if (token.is("[")) return parse_items({Form::List, token.span});
    if (token.kind == Token::Kind::Number) {
      return {.kind = Form::Number, .span = cursor_.next().span, .number = token.number};
    }
    if (token.kind == Token::Kind::Text) return {Form::Text, token.span, {cursor_.next_word()}};

    const Word name = cursor_.expect_name("an expression");
    if (continues_with("(")) return parse_items({Form::Call, name.span, {name}});
    return {Form::Name, name.span, {name}};
  }

  Expression parse_enclosed(const Token& opening) {
    const bool outer = std::exchange(in_brackets_, true);
    Expression inner = parse();
    if (cursor_.peek().is(",") && opening.is("[")) {
      throw Problem(cursor_.peek().span, "a matrix entry is written A[row][column]");
    }
    cursor_.expect_closing(opening);
    in_brackets_ = outer;
    return inner;
  }

  /// A bracket with a list in it, as the children of `owner`.
  Expression parse_items(Expression owner) {
    const Token& opening = cursor_.next();
    const bool outer = std::exchange(in_brackets_, true);
    while (!cursor_.peek().is(")") && !cursor_.peek().is("]")) {
      cursor_.limit_list(owner.children.size());
      owner.children.push_back(owner.kind == Form::Call ? parse_argument() : parse());
      if (!cursor_.accept(",")) break;
    }
    cursor_.expect_closing(opening);
    in_brackets_ = outer;
    return finished(std::move(owner));
  }

  /// At `name =` in a call: a setting after a missing bracket, and no variable of the same name.
  bool at_next_statement() const {
    if (!cursor_.peek().starts_line || !is_one_of(cursor_.peek().text, setting_names)) return false;
    for (int ahead = 2, depth = 0; ahead < limits::entries; ++ahead) {
      const Token& token = cursor_.peek(ahead);
      if (token.kind == Token::Kind::End) break;
      if (token.is("(")) ++depth;
      if (token.is(")") && depth-- == 0) return false;
    }
    return true;
  }

  /// A name before it is read too, as its remedy needs the function's parameters.
  Expression parse_argument() {
    const Token& first = cursor_.peek();
    if (first.kind != Token::Kind::Name || !cursor_.peek(1).is("=") || at_next_statement()) {
      return parse();
    }
    Expression named{Form::Named, first.span, {cursor_.next_word()}};
    cursor_.next();
    named.children.push_back(parse());
    return finished(std::move(named));
  }

  Expression parse_if() {
    Expression choice{Form::If, cursor_.peek().span};
    while (cursor_.accept("if")) {
      choice.children.push_back(parse());
      cursor_.expect("then");
      choice.children.push_back(parse());
      cursor_.expect("else");
    }
    choice.children.push_back(parse());
    return finished(std::move(choice));
  }

  Expression parse_block() {
    const Token& opening = cursor_.next();
    const bool outer = std::exchange(in_brackets_, false);
    Expression block{Form::Block, opening.span};
    while (cursor_.peek().is_name("let") && cursor_.peek(1).kind == Token::Kind::Name) {
      cursor_.next();
      block.words.push_back(cursor_.next_word());
      cursor_.expect("=");
      block.children.push_back(parse());
      if (!cursor_.accept(";") && continues() && !cursor_.peek().is("}")) {
        throw cursor_.unexpected("';' or a new line");
      }
    }
    refuse_foreign_block_line();
    block.children.push_back(parse());
    cursor_.accept(";");
    cursor_.expect_closing(opening);
    in_brackets_ = outer;
    return finished(std::move(block));
  }

  void refuse_foreign_block_line() const {
    const Token& first = cursor_.peek();
    const Token& second = cursor_.peek(1);
    if (first.is("}")) throw Problem(first.span, "a block ends with its result, after its lets");
    if (first.is_name("return") && second.kind != Token::Kind::Symbol) {
      throw Problem(first.span, "a block's last line is its result; leave out 'return'");
    }
    if (first.kind == Token::Kind::Name && second.is("=")) {
      throw Problem(first.span, fmt::format("a local name is written 'let {} = ...'", first.text));
    }
  }

  Cursor& cursor_;
  int depth_ = 0;
  bool in_brackets_ = false;
};

}  // namespace

Expression parse_expression(Cursor& cursor) { return ExpressionParser(cursor).parse(); }

}  // namespace dgcc::dsl

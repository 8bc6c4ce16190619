#include "dsl/syntax/parse.h"

#include <fmt/core.h>

#include "dsl/syntax/edit.h"
#include "dsl/syntax/mend.h"
#include "dsl/syntax/parse_expression.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

class StatementParser {
 public:
  explicit StatementParser(Module& module) : module_(module), cursor_(module.source) {}

  /// Without a report, the first Problem is thrown.
  void run(Report* report) {
    while (cursor_.peek().kind != Token::Kind::End) {
      if (cursor_.accept(";")) continue;
      const int start = cursor_.position();
      const std::size_t earlier = module_.statements.size();
      has_name_ = false;
      try {
        parse_statement();
        if (!at_end()) throw cursor_.unexpected("an operator or the end of the line");
      } catch (const Problem& problem) {
        if (!report) throw;
        cursor_.recover(start);
        explain(problem, cursor_.since(start), std::span(module_.statements).subspan(earlier),
                *report);
      }
      for (Statement& statement : std::span(module_.statements).subspan(earlier)) {
        statement.whole = cursor_.since(start)[0].span.to(cursor_.last().span);
      }
    }
  }

 private:
  /// Reports a statement that failed, of which `kept` was read.
  void explain(const Problem& problem, std::span<const Token> tokens, std::span<Statement> kept,
               Report& report) {
    module_.lost_statements |= !has_name_;
    for (const Token& token : tokens.subspan(1)) {
      if (token.kind == Token::Kind::Name) module_.unparsed_names.push_back(token.text);
    }
    const auto mending = mend(tokens[0].span.to(tokens.back().span));
    if (!mending || !mending->module) {
      const bool is_cause = mending && mending->problem.span.begin <= problem.span.begin;
      return report.add(is_cause ? mending->problem : problem);
    }
    const std::vector<Statement>& meant = mending->module->statements;
    const bool is_alike = kept.size() == 1 && meant.size() == 1 && kept[0].kind == meant[0].kind;
    if (is_alike && is_file() && is_stray(kept[0])) {
      kept[0].mended = mending->module;  // Its error comes once all names are known.
      return;
    }
    report.add(mending->problem);
    // What did parse may be half of a foreign word.
    if (kept.size() == 1 && kept[0].kind != Kind::Use)
      std::ranges::fill(kept[0].values, Expression());
    module_.lost_statements |= !is_alike;
    if (kept.size() == 1 && meant.empty()) module_.statements.pop_back();
  }

  static bool is_stray(const Statement& statement) {
    return statement.kind == Kind::Setting && !is_one_of(statement.name.text, setting_names);
  }
  bool is_file() const { return module_.source.kind == Source::Kind::File; }
  bool at_end() const { return cursor_.peek().starts_line || cursor_.peek().is(";"); }
  bool accept_comma() { return !at_end() && cursor_.accept(","); }

  Statement& add(Kind kind, Word name) {
    return module_.statements.emplace_back(Statement{kind, keyword_, std::move(name)});
  }

  void parse_statement() {
    const Token& first = cursor_.peek();
    const Token& second = cursor_.peek(1);
    keyword_ = first.span;
    if (first.kind != Token::Kind::Name) throw not_a_statement();
    if (second.is("=") || second.is(".")) return parse_setting();
    if (first.is_name("open") && second.is_name("let")) return parse_open();
    if (!is_one_of(first.text, keywords)) return parse_stray();

    const Word keyword = cursor_.next_word();
    const std::string& word = keyword.text;
    if (word == "use") return parse_use();
    if (word == "param") return parse_definition(Kind::Param, "the param's name");
    if (word == "let") return parse_definition(Kind::Let, "a name");
    if (word == "field") return parse_definition(Kind::Field, "the field's name");
    if (word == "flux") return parse_equation(Kind::Flux);
    if (word == "source") return parse_equation(Kind::Source);
    if (word == "viscous") return parse_equation(Kind::Viscous);
    if (word == "diffusion") return parse_equation(Kind::Diffusion);
    if (word == "fn") return parse_function();
    if (word == "default") return parse_default();
    if (word == "state") return parse_state();
    if (word == "implicit") return parse_implicit();
    if (word == "positive") return parse_list(add(Kind::Setting, keyword));
    if (word == "output") return parse_outputs();
    if (word == "monitor") return parse_monitors();
    if (word == "boundary") return parse_boundary(keyword);
    if (word == "periodic") return parse_periodic(keyword);
    if (cursor_.peek().kind != Token::Kind::Cpp) throw cursor_.unexpected("'{'");
    add(Kind::Cpp, cursor_.next_word());
  }

  /// Reads `double a = 1`, `initial u = 1` and `f(a) = 1` as the setting of an unknown name: the
  /// remedy for that is found once all names are known.
  void parse_stray() {
    // clang-format off
    constexpr std::string_view declarators[] = {
        "const", "constexpr", "static", "double", "float", "int", "real", "integer", "parameter",
        "constant", "var", "auto", "set", "define", "initial"};
    // clang-format on
    int equals = 1;
    while (!cursor_.peek(equals).starts_line && !cursor_.peek(equals).is("=") &&
           !cursor_.peek(equals).is(";")) {
      ++equals;
    }
    const bool is_declared = is_one_of(cursor_.peek().text, declarators) &&
                             cursor_.peek(equals - 1).kind == Token::Kind::Name;
    const bool is_function = cursor_.peek(1).is("(") && cursor_.peek(equals - 1).is(")");
    if (!is_file() || !cursor_.peek(equals).is("=") || !(is_declared || is_function)) {
      throw not_a_statement();
    }
    const int at = is_declared ? equals - 1 : 0;
    const Word name{cursor_.peek(at).text, cursor_.peek(at).span};
    if (is_one_of(name.text, setting_names)) {
      if (!is_declared) throw not_a_statement();
      throw Problem(keyword_, "a setting has no word before it" +
                                  remedy({keyword_.to(name.span), name.text}));
    }
    Statement& stray = add(Kind::Setting, name);
    for (int i = 0; i < equals; ++i) {
      const Token& token = cursor_.next();
      if (i > at && token.kind == Token::Kind::Name)
        stray.parameters.push_back({token.text, token.span});
    }
    parse_value(stray);
  }

  Problem not_a_statement() const {
    const Token& first = cursor_.peek();
    if (first.kind == Token::Kind::Invalid) return {first.span, first.text};
    if (first.kind != Token::Kind::Name) {
      const bool is_operator = first.is("+") || first.is("-") || first.is("*") || first.is("/") ||
                               first.is("and") || first.is("or") || first.is(",");
      return {first.span,
              fmt::format("a statement cannot start with '{}'{}", first.span.text(),
                          is_operator ? "; to continue a line, put that at its end" : "")};
    }
    if (is_one_of(first.text, setting_names)) {
      return {cursor_.peek(1).starts_line ? first.span : cursor_.peek(1).span,
              fmt::format("expected '=': write '{} = ...'", first.text)};
    }
    return {first.span,
            fmt::format("unknown statement '{}'{}", first.text, statement_hint(first.text))};
  }

  std::string statement_hint(const std::string& word) const {
    if (word == "for" || word == "while" || word == "do") {
      return "; there are no loops: a formula holds at every point, and dgcc takes the time steps";
    }
    if (word == "def" || word == "function") return "; a function is written 'fn f(a) = ...'";
    if (word == "double" || word == "float") return "; C++ stands in a block, as in 'cpp { ... }'";
    std::vector<std::string> words;
    append_words(words, keywords);
    append_words(words, setting_names);
    return did_you_mean(word, words);
  }

  void parse_value(Statement& statement) {
    has_name_ = true;
    statement.values.emplace_back();
    cursor_.expect("=");
    statement.values.back() = parse_expression(cursor_);
  }

  void parse_list(Statement& statement) {
    has_name_ = true;
    do {
      cursor_.limit_list(statement.values.size());
      statement.values.emplace_back();
      statement.values.back() = parse_expression(cursor_);
    } while (accept_comma());
  }

  void parse_setting() {
    Word name = cursor_.next_word();
    if (cursor_.accept(".")) {
      const Word second = cursor_.expect_name("a setting's name");
      name = {name.text + "." + second.text, name.span.to(second.span)};
    }
    constexpr std::string_view lists[] = {"viscosity.sensor", "positive", "gauges.points",
                                          "gauges.boundary"};
    if (!is_one_of(name.text, lists)) return parse_value(add(Kind::Setting, name));
    cursor_.expect("=");
    parse_list(add(Kind::Setting, name));
  }

  void parse_use() {
    const Token& token = cursor_.peek();
    const bool is_path = token.kind == Token::Kind::Text;
    const Word name = is_path ? cursor_.next_word()
                              : cursor_.expect_name("a library law, or a file's name in quotes");
    if (!is_path && (cursor_.peek().is(".") || cursor_.peek().is("/"))) {
      throw Problem(name.span, "a file's name stands in quotes: use \"my.claw\"");
    }
    add(Kind::Use, name)
        .values.push_back({is_path ? Expression::Kind::Text : Expression::Kind::Name, name.span});
  }

  void parse_definition(Kind kind, const std::string& what) {
    const Word name = cursor_.expect_name(what);
    if (kind == Kind::Let && cursor_.peek().is("(")) {
      throw Problem(keyword_, fmt::format("a function is written 'fn {}(...) = ...'", name.text));
    }
    parse_value(add(kind, name));
  }

  void parse_equation(Kind kind) {
    Statement& equation = add(kind, cursor_.expect_name("a state variable"));
    equation.is_addition = cursor_.peek(1).is("=") && cursor_.accept("+");
    parse_value(equation);
  }

  void parse_function() {
    const Word name = cursor_.expect_name("the function's name");
    const Token& opening = cursor_.peek();
    cursor_.expect("(");
    std::vector<Word> parameters;
    while (!cursor_.peek().is(")")) {
      parameters.push_back(cursor_.expect_name("a parameter's name"));
      if (!cursor_.accept(",")) break;
    }
    cursor_.expect_closing(opening);
    Statement& function = add(Kind::Function, name);
    function.parameters = std::move(parameters);
    parse_value(function);
  }

  void parse_default() {
    if (!cursor_.peek().is_name("let") && !cursor_.peek().is_name("fn")) {
      throw cursor_.unexpected("'let' or 'fn'");
    }
    parse_statement();
    module_.statements.back().is_default = true;
  }

  void parse_open() {
    cursor_.next();
    parse_default();
    module_.statements.back().is_open = true;
  }

  void parse_state() {
    do {
      const Word name = cursor_.expect_name("a state variable's name");
      Statement& variable = add(Kind::State, name);
      while (!at_end() && cursor_.peek().is("[")) {
        const Token& opening = cursor_.next();
        variable.values.push_back(parse_expression(cursor_));
        if (variable.values.size() > 2 || cursor_.peek().is(",")) {
          throw Problem(opening.span, fmt::format("a state variable is a real, a vector such as "
                                                  "{0}[dim], or a matrix such as {0}[dim][dim]",
                                                  name.text));
        }
        cursor_.expect_closing(opening);
      }
      if (at_end() || !cursor_.peek().is("=") || !is_file()) continue;
      // A value here is a mistake, whose remedy depends on the rest of the program.
      const int declared = cursor_.last().span.end;
      cursor_.next();
      Expression value = parse_expression(cursor_);
      if (is_one_of(name.text, setting_names))
        throw Problem(value.span, "a state variable's value is given by 'initial'");
      Statement& stray = add(Kind::Setting, name);
      stray.assignment = {name.span.source, declared, value.span.end};
      stray.values.push_back(std::move(value));
    } while (accept_comma());
    if (!at_end()) throw cursor_.unexpected("',' or the end of the line");
  }

  void parse_implicit() {
    do {
      add(Kind::Implicit, cursor_.expect_name("a state variable whose source is stiff"));
    } while (accept_comma());
    if (!at_end()) throw cursor_.unexpected("',' or the end of the line");
  }

  void parse_outputs() {
    do {
      if (cursor_.peek(1).is("=")) {
        parse_value(add(Kind::Output, cursor_.expect_name("what to write")));
        continue;
      }
      Expression value = parse_expression(cursor_);
      const bool is_name = value.kind == Expression::Kind::Name;
      const Word name = is_name ? value.words[0] : Word{std::string(value.span.text()), value.span};
      add(Kind::Output, name).values.push_back(std::move(value));
    } while (accept_comma());
  }

  void parse_monitors() {
    do {
      if (!cursor_.peek(1).is("=") && !cursor_.peek().is_name("residual")) {
        throw Problem(at_end() ? keyword_ : cursor_.peek().span,
                      "a monitor needs a name, as in 'monitor total = integral(u)'");
      }
      const Word name = cursor_.expect_name("the monitor's name");
      Statement& monitor = add(Kind::Monitor, name);
      if (!at_end() && cursor_.peek().is("=")) {
        parse_value(monitor);
      } else {
        monitor.values.push_back({Expression::Kind::Name, name.span, {name}});
      }
    } while (accept_comma());
  }

  std::vector<Expression> parse_labels() {
    using Label = Expression::Kind;
    std::vector<Expression> labels;
    do {
      const Token& token = cursor_.peek();
      const bool is_number = token.kind == Token::Kind::Number && parse_integer(token.text);
      const bool is_name = token.kind == Token::Kind::Name;
      if (!is_number && !is_name && token.kind != Token::Kind::Text) {
        throw cursor_.unexpected("a boundary's name or whole number");
      }
      labels.push_back({is_number ? Label::Number
                        : is_name ? Label::Name
                                  : Label::Text,
                        token.span,
                        {cursor_.next_word()}});
    } while (accept_comma());
    if (!at_end() && !cursor_.peek().is("=")) {
      throw Problem(cursor_.peek().span,
                    "expected ',' or '='; a name with spaces or signs in it stands in quotes");
    }
    return labels;
  }

  void parse_boundary(const Word& keyword) {
    std::vector<Expression> labels = parse_labels();
    Statement& boundary = add(Kind::Boundary, keyword);
    boundary.labels = std::move(labels);
    parse_value(boundary);
  }

  void parse_periodic(const Word& keyword) {
    std::vector<Expression> labels = parse_labels();
    if (labels.size() != 2) {
      throw Problem(keyword.span.to(labels.back().span),
                    "'periodic' pairs two boundaries; write one line for each pair");
    }
    add(Kind::Periodic, keyword).labels = std::move(labels);
  }

  Module& module_;
  Cursor cursor_;
  Span keyword_;
  bool has_name_ = false;
};

}  // namespace

std::shared_ptr<Module> parse(Source source, Report& report) {
  auto module = std::make_shared<Module>(Module{std::move(source)});
  if (module->source.text.starts_with("$MeshFormat")) {
    report.add({&module->source, -1, -1},
               "this is a mesh, not a program; a program names it in a line 'mesh = \"FILE.msh\"'");
    module->lost_statements = true;
  } else {
    StatementParser(*module).run(&report);
  }
  return module;
}

std::shared_ptr<Module> parse_if_sound(Source source) {
  auto module = std::make_shared<Module>(Module{std::move(source)});
  try {
    StatementParser(*module).run(nullptr);
  } catch (const Problem&) {
    return nullptr;
  }
  return module;
}

}  // namespace dgcc::dsl

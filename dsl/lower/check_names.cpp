#include "dsl/lower/check_names.h"

#include <fmt/core.h>

#include "dsl/lower/built_ins.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;
using Form = Expression::Kind;

std::string arguments(int count) {
  return fmt::format("{} argument{}", count, count == 1 ? "" : "s");
}

/// What to type for a name from another language.
std::string foreign_hint(const std::string& name) {
  // clang-format off
  static const std::map<std::string_view, std::string_view> ours = {
      {"pow", "a^b"}, {"power", "a^b"}, {"ln", "log"}, {"log10", "log(a) / log(10)"},
      {"fabs", "abs"}, {"fmin", "min"}, {"fmax", "max"}, {"fmod", "mod"}, {"ceil", "-floor(-a)"},
      {"arcsin", "asin"}, {"arccos", "acos"}, {"arctan", "atan"}, {"arctan2", "atan2"},
      {"sgn", "sign"}, {"hypot", "norm([a, b])"}, {"where", "if a then b else c"},
      {"e", "exp(1)"}, {"M_PI", "pi"}, {"time", "t"}, {"n", "normal"}};
  // clang-format on
  const auto entry = ours.find(name);
  return entry == ours.end() ? "" : fmt::format("; did you mean '{}'?", entry->second);
}

class NameChecker {
 public:
  NameChecker(const Definitions& definitions, Report& report)
      : definitions_(definitions), report_(report) {}

  void check(const Statement& statement) {
    current_ = &statement;
    locals_.clear();
    for (const Word& parameter : statement.parameters) {
      if (locals_.contains(parameter.text)) {
        report_.add(parameter.span, fmt::format("two parameters are named '{}'", parameter.text));
      }
      locals_.insert(parameter.text);
    }
    if (statement.kind == Kind::Flux || statement.kind == Kind::Source ||
        statement.kind == Kind::Viscous) {
      check_variable(statement.name);
    }
    if (statement.kind == Kind::Setting) return check_setting(statement);
    if (statement.kind == Kind::Use) return;
    for (const Expression& value : statement.values) visit(value);
  }

  References references;

 private:
  void check_setting(const Statement& setting) {
    const std::string& name = setting.name.text;
    const Expression& value = setting.value();
    // These take words of their own, which are checked where they are read.
    if (name == "riemann" || name == "integrator" || name == "viscosity.detector") return;
    if (name == "positive" && value.is_name("none") && !definitions_.named("none")) return;
    if (name == "mesh") {
      for (std::size_t i = 0; value.kind == Form::Call && i < value.children.size() && i < 3; ++i) {
        visit(value.children[i]);
      }
      return;
    }
    for (const Expression& each : setting.values) visit(each);
  }

  void check_variable(const Word& name) {
    const Statement* variable = definitions_.value(name);
    if (variable && variable->kind == Kind::State) return;
    const std::vector<std::string> names = names_of({Kind::State});
    const std::string hint = did_you_mean(name.text, names);
    report_.add(name.span, fmt::format("'{}' is not a state variable{}", name.text,
                                       !hint.empty()   ? hint
                                       : names.empty() ? "; declare it with 'state'"
                                                       : "; the state has " + join(names)));
  }

  std::vector<std::string> names_of(std::initializer_list<Kind> kinds) const {
    std::vector<std::string> names;
    for (const Kind kind : kinds) {
      for (const Statement* statement : definitions_.all(kind))
        names.push_back(statement->name.text);
    }
    return names;
  }

  void visit(const Expression& expression) {
    if (expression.kind == Form::Block) return visit_block(expression);
    if (expression.kind == Form::Name) check_value(expression.words[0]);
    if (expression.kind == Form::Call) check_call(expression);
    if (expression.kind == Form::Member) check_member(expression.words[0]);
    const bool outer = is_guarded_;
    for (const Expression& child : expression.children) {
      visit(child);
      is_guarded_ |= expression.kind == Form::If;
    }
    is_guarded_ = outer;
  }

  void visit_block(const Expression& block) {
    for (std::size_t i = 0; i < block.words.size(); ++i) {
      visit(block.children[i]);
      locals_.insert(block.words[i].text);
    }
    visit(block.children.back());
    for (const Word& name : block.words) locals_.erase(locals_.find(name.text));
  }

  bool is_defined(const Word& name) {
    const Statement* definition = definitions_.value(name);
    if (definition) references.emplace(current_, Reference{definition, name.span, is_guarded_});
    return definition != nullptr;
  }

  bool is_value(const Word& name) {
    return locals_.contains(name.text) || is_defined(name) || is_one_of(name.text, fixed_names) ||
           is_one_of(name.text, other_built_in_names);
  }

  void check_value(const Word& name) {
    if (is_value(name)) return;
    if (definitions_.function(name) || definitions_.cpp_function(name) ||
        find_built_in(name.text)) {
      return report_.add(name.span, fmt::format("'{0}' is a function: write {0}(...)", name.text));
    }
    if (is_one_of(name.text, setting_names)) {
      return report_.add(name.span,
                         fmt::format("the setting '{}' cannot be read; give its value to "
                                     "a param, and use that in both places",
                                     name.text));
    }
    std::vector<std::string> names = names_of({Kind::State, Kind::Param, Kind::Let});
    names.insert(names.begin(), locals_.begin(), locals_.end());
    append_words(names, fixed_names);
    append_words(names, other_built_in_names);
    report_unknown("name", name, names);
  }

  void check_member(const Word& name) {
    if (is_defined(name)) return;
    const bool is_axis = name.text == "x" || name.text == "y" || name.text == "z";
    const std::string hint = is_axis ? "; a vector's entries are v[0], v[1] and v[2]"
                                     : did_you_mean(name.text, names_of({Kind::State, Kind::Let}));
    report_.add(name.span,
                fmt::format("'{}' is not a state variable or a 'let'{}", name.text, hint));
  }

  void report_unknown(const char* what, const Word& name, const std::vector<std::string>& names) {
    std::string hint = did_you_mean(name.text, names);
    if (const std::string foreign = foreign_hint(name.text);
        !foreign.empty() && (hint.empty() || name.text.size() > 1)) {
      hint = foreign;
    }
    report_.add(name.span, fmt::format("unknown {} '{}'{}", what, name.text, hint));
  }

  void check_call(const Expression& call) {
    const Word& name = call.words[0];
    const int count = static_cast<int>(call.children.size());
    const auto expect = [&](int fewest, int most, Span definition) {
      if (count >= fewest && count <= most) return;
      const char* bound = fewest == most ? "" : count < fewest ? "at least " : "at most ";
      Problem problem =
          wrong_argument_count(call, bound + arguments(count < fewest ? fewest : most));
      if (definition.source) problem.notes.push_back({definition, "it is defined here"});
      report_.add(problem);
    };
    if (const Statement* function = definitions_.function(name)) {
      references.emplace(current_, Reference{function, name.span, is_guarded_});
      const int arity = static_cast<int>(function->parameters.size());
      expect(arity, arity, function->name.span);
    } else if (const CppFunction* cpp = definitions_.cpp_function(name)) {
      if (!cpp->unfit.empty())
        report_.add({cpp->name, cpp->unfit, {{name.span, "it is called here"}}});
      expect(cpp->arity, cpp->arity, cpp->name);
    } else if (const BuiltIn* built_in = find_built_in(name.text)) {
      expect(built_in->fewest, built_in->most, {});
    } else {
      report_unknown_function(name);
    }
  }

  void report_unknown_function(const Word& name) {
    if (is_value(name)) {
      return report_.add(name.span, fmt::format("'{}' is not a function; write '*' for a product, "
                                                "or [0] for a first entry",
                                                name.text));
    }
    std::vector<std::string> names = names_of({Kind::Function});
    for (const std::string& built_in : built_in_names()) names.push_back(built_in);
    for (const auto& entry : definitions_.cpp.functions) names.push_back(entry.first);
    report_unknown("function", name, names);
  }

  const Definitions& definitions_;
  Report& report_;
  const Statement* current_ = nullptr;
  std::multiset<std::string> locals_;
  bool is_guarded_ = false;
};

}  // namespace

Problem wrong_argument_count(const Expression& call, const std::string& expected) {
  std::string hint;
  for (std::size_t i = 1; i < call.children.size(); ++i) {
    const Expression& before = call.children[i - 1];
    const Expression& after = call.children[i];
    if (before.kind == Form::Number && after.kind == Form::Number && hint.empty() &&
        before.span.end + 1 == after.span.begin) {
      hint = fmt::format("; if {0},{1} is one number, write {0}.{1}", before.span.text(),
                         after.span.text());
    }
  }
  return {call.words[0].span, fmt::format("'{}' takes {}, but this gives {}{}", call.words[0].text,
                                          expected, call.children.size(), hint)};
}

References check_names(const Definitions& definitions, Report& report) {
  NameChecker checker(definitions, report);
  for (const Statement* statement : definitions.all()) checker.check(*statement);
  check_recursion(definitions, checker.references, report);
  return std::move(checker.references);
}

}  // namespace dgcc::dsl

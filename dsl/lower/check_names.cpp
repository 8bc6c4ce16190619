#include "dsl/lower/check_names.h"

#include <fmt/core.h>

#include "dsl/lower/built_ins.h"
#include "dsl/lower/call_advice.h"
#include "dsl/lower/lower.h"
#include "dsl/syntax/edit.h"
#include "dsl/syntax/foreign_names.h"
#include "dsl/syntax/mend.h"
#include "dsl/syntax/periodic_advice.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;
using Form = Expression::Kind;

constexpr std::string_view laplacians[] = {"laplacian", "laplace", "lap", "del2", "nabla2", "Δ"};

std::string arguments(int count) {
  return fmt::format("{} argument{}", count, count == 1 ? "" : "s");
}

/// What to write for a word that other solvers have as a boundary condition, or nothing.
std::string state_for_condition(const Definitions& definitions, const Expression& value) {
  // clang-format off
  constexpr std::string_view open[] = {
      "outflow", "outlet", "open", "free", "transmissive", "extrapolate", "extrapolation",
      "neumann", "zero_gradient", "absorbing"};
  constexpr std::string_view held[] = {"inflow", "inlet", "dirichlet", "fixed"};
  constexpr std::string_view closed[] = {"wall", "reflecting", "reflective", "reflect", "slip"};
  // clang-format on
  const std::string word = ascii_lower(value.words[0].text);
  if (value.kind == Form::Call) {
    const bool is_data = is_one_of(word, held) && value.children.size() == 1;
    return is_data ? std::string(value.children[0].span.text()) : "";
  }
  const bool has_start = definitions.setting("initial") || definitions.setting("exact");
  return is_one_of(word, open)                                  ? "cell_mean"
         : is_one_of(word, held) && has_start                   ? "initial"
         : is_one_of(word, closed) && definitions.named("wall") ? "wall"
                                                                : "";
}

class NameChecker {
 public:
  NameChecker(const Definitions& definitions, Report& report)
      : definitions_(definitions), report_(report) {
    for (const Statement* stray : definitions.strays()) strays_.insert(stray->name.text);
  }

  void check(const Statement& statement) {
    current_ = &statement;
    locals_.clear();
    for (const Word& parameter : statement.parameters) {
      if (locals_.contains(parameter.text)) {
        report_.add(parameter.span, fmt::format("two parameters are named '{}'", parameter.text));
      }
      locals_.insert(parameter.text);
    }
    if (statement.kind == Kind::Implicit && statement.name.text == "none" &&
        !definitions_.named("none")) {
      return report_.add(
          statement.head(),
          "'implicit' names the variables with stiff sources; if there are none, remove this line");
    }
    if (statement.is_equation() || statement.kind == Kind::Implicit) check_variable(statement.name);
    if (statement.kind == Kind::Setting) return check_setting(statement);
    if (statement.kind == Kind::Use) return;
    if (statement.kind == Kind::Boundary && reports_foreign_condition(statement)) return;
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
      if (has_named_argument(value)) report_.add(named_arguments(value, grid_parameters(value)));
      for (std::size_t i = 0; value.kind == Form::Call && i < value.children.size() && i < 3; ++i) {
        if (!is_cell_word(value.children[i]) || definitions_.named(value.children[i].words[0].text))
          visit(value.children[i]);
      }
      return;
    }
    if (name == "gauges.every" || name == "gauges.boundary") return;
    for (const Expression& each : setting.values) {
      if (name != "gauges.points" || !is_gauge_pattern(definitions_, each)) {
        visit(each);
      } else {
        for (const Expression& argument : each.children) visit(argument);
      }
    }
  }

  bool reports_foreign_condition(const Statement& boundary) {
    const Expression& value = boundary.value();
    if (value.kind != Form::Name && value.kind != Form::Text && value.kind != Form::Call)
      return false;
    const Word& word = value.words[0];
    const bool is_known = definitions_.named(word.text) || definitions_.cpp_function(word);
    if (is_known && value.kind != Form::Text) return false;
    if (asks_for_periodic(value)) {
      report_.add(value.span, periodic_advice(definitions_, boundary));
      return true;
    }
    const std::string state = state_for_condition(definitions_, value);
    if (state.empty()) return false;
    report_.add(value.span,
                fmt::format("unknown condition '{}': a boundary is given the state outside it{}",
                            word.text, remedy({value.span, state})));
    return true;
  }

  /// `np.pi` and `a .lt. b` parse, as parts of states.
  bool reports_foreign_member(const Expression& member) {
    const auto is_unknown = [&](const Expression& part) {
      if (part.kind == Form::Member) return !definitions_.value(part.words[0]);
      return part.kind == Form::Name && !is_value(part.words[0]);
    };
    if (!is_unknown(member) && !is_unknown(member.children[0])) return false;
    if (mended_ != current_) {
      const auto mending = mend(current_->whole);
      if (!mending) return false;
      report_.add(mending->problem);
    }
    mended_ = current_;
    return true;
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
    if (expression.kind == Form::Member && reports_foreign_member(expression)) return;
    if (expression.kind == Form::Name) check_value(expression.words[0]);
    if (expression.kind == Form::Call) check_call(expression);
    if (expression.kind == Form::Member) check_member(expression.words[0]);
    // The rest of its arguments name boundaries.
    if (is_built_in_call(expression, "integral") && !expression.children.empty())
      return visit(expression.children[0]);
    const bool outer = is_guarded_;
    for (const Expression& child : expression.children) {
      visit(child);
      is_guarded_ |= expression.kind == Form::If;
    }
    is_guarded_ = outer;
  }

  bool is_built_in_call(const Expression& call, std::string_view name) const {
    return call.is_call(name) && !definitions_.function(call.words[0]) &&
           !definitions_.cpp_function(call.words[0]);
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
    return locals_.contains(name.text) || is_defined(name) || strays_.contains(name.text) ||
           is_one_of(name.text, fixed_names) || is_one_of(name.text, other_built_in_names);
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
    std::vector<std::string> names =
        names_of({Kind::State, Kind::Param, Kind::Let, Kind::Field, Kind::Monitor});
    names.insert(names.begin(), locals_.begin(), locals_.end());
    append_words(names, fixed_names);
    append_words(names, other_built_in_names);
    std::string hint = did_you_mean(name.text, names);
    const auto own = name.text == "n" ? "normal" : own_constant(name.text);
    if (own && (hint.empty() || name.text.size() > 1))
      hint = fmt::format("; did you mean '{}'?", *own);
    report_.add(name.span, fmt::format("unknown name '{}'{}", name.text, hint));
  }

  void check_member(const Word& name) {
    if (is_defined(name)) return;
    const bool is_axis = name.text == "x" || name.text == "y" || name.text == "z";
    const std::string hint =
        is_axis ? "; a vector's entries are v[0], v[1] and v[2]"
                : did_you_mean(name.text, names_of({Kind::State, Kind::Let, Kind::Field}));
    report_.add(name.span,
                fmt::format("'{}' is not a state variable or a 'let'{}", name.text, hint));
  }

  void check_call(const Expression& call) {
    const Word& name = call.words[0];
    const int count = static_cast<int>(call.children.size());
    if (strays_.contains(name.text) && !definitions_.named(name.text)) return;
    if (is_built_in_call(call, "with")) {
      return check_by_variable(
          call, "'with' takes a state and then its new values, as in with(S, name = 0)");
    }
    if (is_built_in_call(call, "diffusive") && (count != 2 || has_named_argument(call))) {
      return check_by_variable(
          call,
          "'diffusive' takes the outside state and then the flux into the domain, "
          "as in diffusive(S, F), or by variable, as in diffusive(S, name = 0)");
    }
    if (has_named_argument(call)) return report_.add(named_arguments(call, parameters_of(name)));
    const auto expect = [&](int fewest, int most, Span definition) {
      if (count >= fewest && count <= most) return;
      const char* bound = fewest == most ? "" : count < fewest ? "at least " : "at most ";
      const int wanted = count < fewest ? fewest : most;
      const std::string names = join(parameters_of(name));
      Problem problem = wrong_argument_count(
          call, wanted, bound + arguments(wanted) + (names.empty() ? "" : " (" + names + ")"));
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
    } else if (count > 1 && (name.text == "maximum" || name.text == "minimum")) {
      report_.add(name.span,
                  fmt::format("'{}' takes one value over the whole mesh{}", name.text,
                              remedy({call.span, *own_call(name.text, argument_texts(call))})));
    } else if (const BuiltIn* built_in = find_built_in(name.text)) {
      expect(built_in->fewest, built_in->most, {});
    } else {
      report_unknown_function(call);
    }
  }

  /// A call with a state, and then values under the names of variables.
  void check_by_variable(const Expression& call, const char* form) {
    if (call.children.size() < 2) return report_.add(call.span, form);
    std::set<std::string> changed;
    for (const Expression& argument : call.children) {
      const bool is_named = argument.kind == Form::Named;
      if (is_named == (&argument == call.children.data())) return report_.add(argument.span, form);
      if (!is_named) continue;
      const Word& name = argument.words[0];
      check_variable(name);
      if (changed.insert(name.text).second) continue;
      report_.add(name.span, fmt::format("'{}' is given twice; keep one", name.text));
    }
  }

  /// Empty where they have no names.
  std::vector<std::string> parameters_of(const Word& name) const {
    const Statement* function = definitions_.function(name);
    if (!function && name.text == "state") return names_of({Kind::State});
    std::vector<std::string> names;
    if (!function) return names;
    for (const Word& parameter : function->parameters) names.push_back(parameter.text);
    return names;
  }

  void report_unknown_function(const Expression& call) {
    const Word& name = call.words[0];
    if (is_value(name)) {
      return report_.add(name.span, fmt::format("'{}' is not a function; write '*' for a product, "
                                                "or [0] for a first entry",
                                                name.text));
    }
    if (is_one_of(ascii_lower(name.text), laplacians)) {
      return report_.add(
          name.span, fmt::format("unknown function '{}'; {}", name.text, second_derivative_advice));
    }
    std::vector<std::string> names = names_of({Kind::Function});
    for (const std::string& built_in : built_in_names()) names.push_back(built_in);
    for (const auto& entry : definitions_.cpp.functions) names.push_back(entry.first);
    const auto own =
        name.text == "linspace" ? std::nullopt : own_call(name.text, argument_texts(call));
    const std::string hint = own ? remedy({call.span, *own}) : did_you_mean(name.text, names);
    report_.add(name.span, fmt::format("unknown function '{}'{}", name.text, hint));
  }

  const Definitions& definitions_;
  Report& report_;
  const Statement* current_ = nullptr;
  const Statement* mended_ = nullptr;  ///< The last whose habits were reported, all at once.
  std::set<std::string> strays_;       ///< Their names are reported already.
  std::multiset<std::string> locals_;
  bool is_guarded_ = false;
};

}  // namespace

References check_names(const Definitions& definitions, Report& report) {
  NameChecker checker(definitions, report);
  for (const Statement* statement : definitions.all()) checker.check(*statement);
  check_recursion(definitions, checker.references, report);
  return std::move(checker.references);
}

}  // namespace dgcc::dsl

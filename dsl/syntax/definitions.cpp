#include "dsl/syntax/definitions.h"

#include <fmt/core.h>

#include <utility>

#include "dsl/limits.h"
#include "dsl/syntax/vocabulary.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

template <class Table>
typename Table::mapped_type find_in(const Table& table, const std::string& key) {
  const auto entry = table.find(key);
  return entry == table.end() ? nullptr : entry->second;
}

std::string equation_key(Kind kind, const std::string& variable) {
  return fmt::format("{} {}", static_cast<int>(kind), variable);
}

std::string label_key(const Expression& label) {
  if (label.is_name("default")) return "default";
  if (label.kind != Expression::Kind::Number) return "name " + label.words[0].text;
  return "number " + std::to_string(*parse_integer(label.words[0].text));
}

Problem built_in_name(const Word& name) {
  const char* meaning =
      name.text == "nu" ? " (the artificial viscosity; a physical one is a factor in 'diffusion')"
                        : "";
  return {name.span, fmt::format("'{}' is a built-in name{}; choose another", name.text, meaning)};
}

bool yields_its_name(const Statement& statement) {
  return statement.is_default || (statement.kind == Kind::Field && statement.keyword.in_library());
}

bool is_formula(const Statement& statement) {
  return statement.kind == Kind::Let || statement.can_be_given_again();
}

Problem defined_twice(const Statement& earlier, const Statement& later) {
  const bool is_param = earlier.can_be_given_again() && later.kind != earlier.kind &&
                        earlier.keyword.source != later.keyword.source;
  return {later.name.span,
          fmt::format("'{}' is already defined; {}", later.name.text,
                      !is_param                     ? "choose another name"
                      : earlier.kind == Kind::Field ? "to give it a new value, write 'field'"
                                                    : "to give it a new value, write 'param'"),
          {{earlier.name.span, "it is first defined here"}}};
}

}  // namespace

void Definitions::add(std::shared_ptr<const Module> module, Report& report) {
  if (module->source.kind == Source::Kind::File) file_ = {&module->source, -1, -1};
  for (const Statement& statement : module->statements) {
    report.attempt([&] {
      switch (statement.kind) {
        case Kind::Param:
        case Kind::Let:
        case Kind::Field:
        case Kind::Function:
        case Kind::State:
          return define(statement);
        case Kind::Monitor:
          return define_monitor(statement);
        case Kind::Flux:
        case Kind::Source:
        case Kind::Viscous:
        case Kind::Diffusion:
          if (statement.is_addition) return;
          return set(equation_key(statement.kind, statement.name.text), statement);
        case Kind::Setting:
          return add_setting(statement);
        case Kind::Boundary:
        case Kind::Periodic:
          return claim_boundaries(statement);
        default:
          return statements_.push_back(&statement);
      }
    });
  }
  add_sums(*module);
  modules_.push_back(std::move(module));
}

/// These come last, as the order of a file's statements does not matter.
void Definitions::add_sums(const Module& module) {
  std::map<std::string, std::shared_ptr<Statement>> sums;
  for (const Statement& addition : module.statements) {
    if (!addition.is_addition) continue;
    const std::string key = equation_key(addition.kind, addition.name.text);
    std::shared_ptr<Statement>& sum = sums[key];
    if (!sum) {
      sum = std::make_shared<Statement>(addition);
      sum->values[0] = {Expression::Kind::Sum, addition.value().span};
      if (const Statement* earlier = std::exchange(settings_[key], sum.get())) {
        const auto parts = earlier->value().parts();
        sum->values[0].children.assign(parts.begin(), parts.end());
        sum->is_addition = earlier->is_addition;
        std::erase(statements_, earlier);
      }
      statements_.push_back(sum.get());
      sums_.push_back(sum);
    }
    sum->values[0].children.push_back(addition.value());
  }
}

bool Definitions::is_later(const Statement& statement, Span span) const {
  const auto position = [&](const Source* source) {
    return std::ranges::find(modules_, source, [](const auto& module) { return &module->source; });
  };
  return position(statement.keyword.source) > position(span.source);
}

void Definitions::replace(const Statement* earlier, const Statement& later) {
  if (!earlier) return statements_.push_back(&later);
  replaced_.emplace_back(earlier, &later);
  std::replace(statements_.begin(), statements_.end(), earlier, &later);
}

void Definitions::define(const Statement& statement) {
  const Word& name = statement.name;
  if (statement.kind != Kind::Function && is_one_of(name.text, fixed_names)) {
    throw built_in_name(name);
  }
  if (const Statement* other = monitor(name); other && statement.kind == Kind::Param) {
    throw defined_twice(*other, statement);
  }
  const Statement* earlier = named(name.text);
  if (earlier && !earlier->keyword.in_library() && statement.is_default && name.span.in_library()) {
    // The user's name holds, whichever file is taken in first.
    const bool gives_way = statement.is_open && is_formula(*earlier);
    library_names_[name.text] = gives_way ? earlier : &statement;
    if (gives_way) return;
    return replace(nullptr, statement);
  }
  const bool is_new_value =
      earlier && ((earlier->can_be_given_again() && statement.kind == earlier->kind) ||
                  (earlier->is_open && is_formula(statement)));
  if (earlier && (earlier->keyword.source == name.span.source ||
                  !(is_new_value || yields_its_name(*earlier)))) {
    Problem problem = defined_twice(*earlier, statement);
    problem.message += advice_to_vary(name.text);
    throw problem;
  }
  // The library goes on using a default of its own that the user has replaced.
  const bool drops_earlier = is_new_value || (earlier && !earlier->keyword.in_library());
  replace(drops_earlier ? earlier : nullptr, statement);
  names_[name.text] = &statement;
  if (name.span.in_library() && statement.can_be_given_again())
    library_params_[name.text] = &statement;
  if (name.span.in_library() || (is_new_value && find_in(library_names_, name.text) == earlier)) {
    library_names_[name.text] = &statement;
  }
}

void Definitions::define_monitor(const Statement& statement) {
  const Word& name = statement.name;
  if (is_one_of(name.text, fixed_names)) throw built_in_name(name);
  const Statement* earlier = monitor(name);
  // A monitor may read a param, so a name that both had would be in doubt.
  if (const Statement* other = named(name.text); other && other->kind == Kind::Param)
    earlier = other;
  if (earlier) {
    throw Problem(name.span, fmt::format("'{}' is already defined; choose another name", name.text),
                  {{earlier->name.span, "it is first defined here"}});
  }
  statements_.push_back(&statement);
  monitors_[name.text] = &statement;
}

void Definitions::set(const std::string& key, const Statement& statement) {
  const Statement* earlier = find_in(settings_, key);
  if (earlier && earlier->keyword.source == statement.keyword.source) {
    const bool differ = earlier->name.text != statement.name.text;
    throw Problem(statement.head(),
                  differ ? "give either 'exact' or 'manufactured', not both"
                         : fmt::format("'{}' is given twice; keep one", statement.head().text()),
                  {{earlier->head(), "the other is here"}});
  }
  replace(earlier, statement);
  settings_[key] = &statement;
}

void Definitions::add_setting(const Statement& statement) {
  const Word& name = statement.name;
  if (is_one_of(name.text, setting_names)) {
    return set(name.text == "manufactured" ? "exact" : name.text, statement);
  }
  strays_.push_back(&statement);
}

void Definitions::claim_boundaries(const Statement& statement) {
  Condition condition{&statement};
  for (const Expression& label : statement.labels) {
    if (boundary_labels_.size() == limits::entries) {
      throw Problem(label.span,
                    fmt::format("a program may name at most {} boundaries; use 'boundary default'",
                                limits::entries));
    }
    const Expression* earlier = std::exchange(boundary_labels_[label_key(label)], &label);
    condition.labels.push_back(&label);
    if (!earlier) continue;
    if (earlier->span.source == label.span.source) {
      throw Problem(
          label.span,
          fmt::format("the boundary '{}' already has a condition; keep one", label.words[0].text),
          {{earlier->span, "the other is here"}});
    }
    for (Condition& other : conditions_) std::erase(other.labels, earlier);
  }
  // A pair that has lost one side is no pair.
  std::erase_if(conditions_, [](const Condition& other) {
    return other.labels.size() < (other.statement->kind == Kind::Periodic ? 2 : 1);
  });
  conditions_.push_back(std::move(condition));
  statements_.push_back(&statement);
}

const Statement* Definitions::named(const std::string& name) const { return find_in(names_, name); }

const Statement* Definitions::value(const Word& name) const {
  const Statement* found = find_in(name.span.in_library() ? library_names_ : names_, name.text);
  return found && found->kind != Kind::Function ? found : monitor(name);
}

const Statement* Definitions::monitor(const Word& name) const {
  return name.span.in_library() ? nullptr : find_in(monitors_, name.text);
}

const Statement* Definitions::function(const Word& name) const {
  const Statement* found = name.span.in_library() ? nullptr : named(name.text);
  if (!found || found->kind != Kind::Function) found = library_function(name.text);
  return found && found->is_default && cpp_function(name) ? nullptr : found;
}

const Statement* Definitions::library_function(const std::string& name) const {
  const Statement* found = find_in(library_names_, name);
  return found && found->kind == Kind::Function ? found : nullptr;
}

const CppFunction* Definitions::cpp_function(const Word& name) const {
  const auto entry = cpp.functions.find(name.text);
  return entry == cpp.functions.end() || name.span.in_library() ? nullptr : &entry->second;
}

const Statement* Definitions::library_param(const Statement& param) const {
  const Statement* own = find_in(library_params_, param.name.text);
  return own && own->kind == param.kind && !param.keyword.in_library() ? own : nullptr;
}

std::string Definitions::advice_to_vary(const std::string& param) const {
  for (const Statement* let : all(Kind::Let)) {
    if (!let->is_open || !let->value().is_name(param)) continue;
    return fmt::format("; for one that varies, write 'let {} = ...'", let->name.text);
  }
  return "";
}

const Statement* Definitions::setting(const std::string& name) const {
  return find_in(settings_, name);
}

const Statement* Definitions::equation(Kind kind, const std::string& variable) const {
  return find_in(settings_, equation_key(kind, variable));
}

const Statement* Definitions::nearest(Kind kind) const {
  const Statement* found = nullptr;
  for (const Statement* each : all(kind)) {
    if (!found || found->keyword.in_library() || !each->keyword.in_library()) found = each;
  }
  return found;
}

std::vector<std::string> Definitions::unparsed_names() const {
  std::vector<std::string> names;
  for (const auto& module : modules_) {
    names.insert(names.end(), module->unparsed_names.begin(), module->unparsed_names.end());
  }
  return names;
}

std::vector<const Statement*> Definitions::all(Kind kind) const {
  std::vector<const Statement*> found;
  for (const Statement* statement : statements_) {
    if (statement->kind == kind) found.push_back(statement);
  }
  return found;
}

}  // namespace dgcc::dsl

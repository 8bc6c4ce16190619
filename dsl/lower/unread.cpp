#include "dsl/lower/unread.h"

#include <fmt/core.h>

#include "dsl/limits.h"
#include "dsl/syntax/edit.h"
#include "dsl/syntax/intent.h"
#include "dsl/syntax/vocabulary.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

bool is_from_option(const Statement& statement) {
  return statement.keyword.source->kind == Source::Kind::Option;
}

/// `pending`, and all that it reads. What a param reads counts only if that param is read itself.
std::set<const Statement*> read_from(std::vector<const Statement*> pending,
                                     const References& references) {
  for (const auto& [reader, reference] : references) {
    if (!reader->can_be_given_again()) pending.push_back(reference.target);
  }
  return all_read_by(std::move(pending), references);
}

/// What replaced statements read. A file is not at fault because a later one, or `--set`, replaces
/// the line that reads its param; but it is if it gives the param and replaces that line itself.
std::vector<const Statement*> formerly_read(const Definitions& definitions) {
  std::vector<const Statement*> read;
  for (const auto& [earlier, later] : definitions.replaced()) {
    std::vector<std::string> names;
    earlier->append_names(names);
    for (const std::string& name : names) {
      const Statement* target = definitions.named(name);
      if (target && (target->keyword.source != later->keyword.source || is_from_option(*later))) {
        read.push_back(target);
      }
    }
  }
  return read;
}

/// The statement in a file that options have replaced, or `statement` itself.
const Statement* before_options(const Definitions& definitions, const Statement* statement) {
  const auto& replaced = definitions.replaced();
  for (auto pair = replaced.rbegin(); pair != replaced.rend() && is_from_option(*statement);
       ++pair) {
    if (pair->second == statement) statement = pair->first;
  }
  return statement;
}

std::string unread_message(const Statement& statement, Intents& intents) {
  const std::string& name = statement.name.text;
  const std::string message = fmt::format("nothing reads the {} '{}', so it has no effect",
                                          statement.kind == Kind::Param   ? "param"
                                          : statement.kind == Kind::Field ? "field"
                                          : statement.kind == Kind::Let   ? "name"
                                                                          : "function",
                                          name);
  if (statement.kind == Kind::Function && name == "riemann") {
    return message + "; add the line 'riemann = riemann'";
  }
  const std::string advice = intents.advice(statement, std::string(statement.value().span.text()));
  return message +
         (advice.empty() ? " until a formula does" + remedy({statement.whole, ""}) : advice);
}

/// An `open let` whose name ends in the same word as this let's, or null.
const Statement* open_let_like(const Definitions& definitions, const Statement& let) {
  const auto last_word = [](const Statement& statement) {
    return statement.name.text.substr(statement.name.text.rfind('_') + 1);
  };
  if (let.kind != Kind::Let || let.is_open) return nullptr;
  for (const Statement* other : definitions.all(Kind::Let)) {
    if (other->is_open && last_word(*other) == last_word(let)) return other;
  }
  return nullptr;
}

}  // namespace

std::vector<Diagnostic> unread_definitions(const Definitions& definitions,
                                           const References& references) {
  const std::set<const Statement*> read = read_from({}, references);
  const std::set<const Statement*> ever_read = read_from(formerly_read(definitions), references);
  std::vector<Diagnostic> warnings;
  Intents intents(definitions);
  const std::vector<const Statement*> fields = definitions.all(Kind::Field);
  for (const Statement* statement : definitions.all()) {
    const std::string& name = statement->name.text;
    const auto is_named_by_riemann = [&] {
      const Statement* riemann = definitions.setting("riemann");
      return riemann && riemann->value().is_name(name);
    };
    const auto reads_only_place = [&] {
      return name == "riemann" || std::ranges::all_of(statement->parameters, [&](const Word& word) {
               return is_one_of(word.text, fixed_names) || definitions.value(word);
             });
    };
    const bool is_formula = statement->kind == Kind::Let || statement->kind == Kind::Function;
    const Statement* meant = open_let_like(definitions, *statement);
    const bool is_suspect = statement->can_be_given_again() || meant ||
                            (is_formula && (is_one_of(name, setting_names) || is_step_word(name)) &&
                             !is_named_by_riemann() && reads_only_place());
    if (!is_suspect || statement->keyword.in_library() || read.contains(statement)) continue;
    // One that hides a field has a warning of its own.
    const auto is_hidden = [&](const Statement* field) {
      return field != statement && field->name.text == name;
    };
    if (std::ranges::any_of(fields, is_hidden)) continue;
    if (warnings.size() == limits::errors_shown) break;
    const Statement& written = *before_options(definitions, statement);
    if (meant) {
      warnings.push_back(
          {Diagnostic::Severity::Warning, statement->name.span.place(),
           fmt::format("nothing reads the name '{}', so it has no effect; the law's is '{}'{}",
                       name, meant->name.text, remedy({statement->name.span, meant->name.text}))});
    } else if (!ever_read.contains(statement) && !written.keyword.in_library() &&
               !is_from_option(written)) {
      warnings.push_back({Diagnostic::Severity::Warning, written.name.span.place(),
                          unread_message(written, intents)});
    } else if (is_from_option(*statement)) {
      warnings.push_back(
          {Diagnostic::Severity::Warning, statement->name.span.place(),
           fmt::format("nothing reads the param '{}', so this option has no effect; leave it out",
                       name)});
    }
  }
  return warnings;
}

}  // namespace dgcc::dsl

#include "dsl/lower/unheeded_fields.h"

#include <fmt/core.h>

#include <algorithm>

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// All that the fluxes and sources read.
std::set<const Statement*> read_by_terms(const Definitions& definitions,
                                         const References& references) {
  std::vector<const Statement*> pending = definitions.all(Kind::Flux);
  for (const Kind kind : {Kind::Source, Kind::Diffusion}) {
    std::ranges::copy(definitions.all(kind), std::back_inserter(pending));
  }
  return all_read_by(std::move(pending), references);
}

/// Whether a statement names this, directly or through the definitions that it names.
bool mentions(const Definitions& definitions, const Statement& statement, const Statement* target) {
  std::vector<const Statement*> pending{&statement};
  std::set<const Statement*> seen;
  while (!pending.empty()) {
    const Statement* next = pending.back();
    pending.pop_back();
    if (next == target) return true;
    if (!next || !seen.insert(next).second) continue;
    std::vector<std::string> names;
    next->append_names(names);
    for (const std::string& name : names) {
      pending.push_back(definitions.value({name, next->name.span}));
      pending.push_back(definitions.function({name, next->name.span}));
    }
  }
  return false;
}

}  // namespace

std::vector<Diagnostic> unheeded_fields(const Definitions& definitions,
                                        const References& references) {
  const std::set<const Statement*> read = read_by_terms(definitions, references);
  std::vector<Diagnostic> warnings;
  const auto warn = [&](Span span, const std::string& message) {
    warnings.push_back({Diagnostic::Severity::Warning, span.place(), message});
  };
  for (const Statement* field : definitions.all(Kind::Field)) {
    const std::string& name = field->name.text;
    const Statement* own = definitions.named(name);
    const bool is_value = own->kind == Kind::Let || own->kind == Kind::Param;
    if (own != field && is_value && !read.contains(own)) {
      warn(own->head(), fmt::format("this hides the library's field '{0}', and no flux or source "
                                    "reads it; to give the field, write 'field {0} = ...'",
                                    name));
    }
    for (const auto& [earlier, later] : definitions.replaced()) {
      if (earlier->kind != Kind::Source || field->keyword.in_library() ||
          field->keyword.source == earlier->keyword.source ||
          !mentions(definitions, *earlier, field)) {
        continue;
      }
      warn(later->head(), fmt::format("this replaces the source that reads the field '{}'; to add "
                                      "to it, write 'source {} += ...'",
                                      name, later->name.text));
    }
  }
  return warnings;
}

}  // namespace dgcc::dsl

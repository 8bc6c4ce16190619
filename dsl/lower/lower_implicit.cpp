#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/lower.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/products.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// The `implicit` that holds for a variable, the user's before the library's; or null.
const Statement* implicit_for(const Definitions& definitions, const std::string& variable) {
  const Statement* found = nullptr;
  for (const Statement* each : definitions.all(Kind::Implicit)) {
    const auto drops_it = [&](const auto& replacement) {
      const Statement& later = *replacement.second;
      return later.kind == Kind::Source && later.name.text == variable &&
             definitions.is_later(later, each->keyword);
    };
    if (each->name.text != variable || std::ranges::any_of(definitions.replaced(), drops_it))
      continue;
    if (!found || found->keyword.in_library()) found = each;
  }
  return found;
}

/// The `integrator` line, if it names one that has no implicit part.
const Statement* explicit_integrator(const Definitions& definitions, const Settings& settings) {
  const bool suits = settings.integrator.value_or(Integrator::Bs32) == Integrator::Bs32;
  return suits ? nullptr : definitions.setting("integrator");
}

void check_derivatives(const Lowering& lowering, const std::vector<NodeId>& source, Span use) {
  Graph& graph = lowering.law.graph;
  try {
    const std::vector<NodeId> rates(lowering.law.components, graph.constant(1));
    differentiate(graph, source, {{Input::State, rates}});
  } catch (const NoDerivative& missing) {
    throw lowering.elaborator.no_derivative(missing.function, use, "'implicit'",
                                            "leave this source explicit");
  }
}

void take_source(const Lowering& lowering, const StateVariable& variable, const Statement& implicit,
                 const Statement* integrator) {
  Law& law = lowering.law;
  const std::string& name = implicit.name.text;
  const Statement* source = lowering.definitions.equation(Kind::Source, name);
  if (!source) {
    throw Problem(implicit.name.span,
                  fmt::format("'{0}' has no source to solve; give it one, as in 'source {0} = "
                              "...', or leave it out here",
                              name));
  }
  const bool is_library = implicit.keyword.in_library();
  if (integrator && is_library) return;
  if (integrator) {
    throw Problem(integrator->value().span,
                  "this integrator cannot solve an 'implicit' source; leave out one of the two "
                  "lines",
                  {{implicit.head(), "the other is here"}});
  }
  // The library cannot know that what a program adds to its source is stiff, or has a derivative.
  const auto part = [&](bool is_stiff) {
    const auto belongs = [&](const Expression& term) {
      return is_stiff == (!is_library || term.span.in_library());
    };
    return without_derivatives(law.graph, lowering.elaborator.terms_of_source(variable, belongs));
  };
  const std::vector<NodeId> stiff =
      lowering.elaborator.coefficients.hold_jumps(part(true), source->head().place());
  check_derivatives(lowering, stiff, implicit.head());
  std::ranges::copy(stiff, law.stiff.source.begin() + variable.first);
  std::ranges::copy(part(false), law.stiff.rest.begin() + variable.first);
}

}  // namespace

void lower_implicit(const Lowering& lowering, const Settings& settings) {
  Law& law = lowering.law;
  law.stiff = {.source = std::vector(law.components, law.graph.constant(0)), .rest = law.source};
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    const Statement* implicit = implicit_for(lowering.definitions, variable.statement->name.text);
    if (!implicit) continue;
    lowering.attempt(*implicit, [&] {
      take_source(lowering, variable, *implicit,
                  explicit_integrator(lowering.definitions, settings));
    });
  }
  for (int c = 0; c < law.components; ++c) {
    if (!law.graph.is_constant(law.stiff.source[c], 0)) law.stiff.components.push_back(c);
  }
  if (!law.graph.depends_on(law.stiff.source, Input::State)) law.stiff = {};
}

}  // namespace dgcc::dsl

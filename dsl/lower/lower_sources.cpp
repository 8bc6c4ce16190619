#include <algorithm>

#include "dsl/lower/lower.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// d/dt U + div(w (flux(U) - diffusion(U))) / w - source(U), for the state U(x, t) that is to be
/// exact.
Nodes residual_of(Law& law, const Nodes& source, const Nodes& state) {
  Graph& graph = law.graph;
  Entrywise algebra(graph);
  Nodes residual = differentiate(graph, state, Input::Time);
  Substitution exact{{Input::State, state}};
  if (!law.products.empty()) exact[Input::Gradient] = gradient_of(graph, state, law.dim);
  const Nodes flux = algebra.difference(at_state(graph, law.flux, state), diffusion_at(law, state));
  for (int axis = 0; axis < law.dim; ++axis) {
    Nodes column;
    for (int i = 0; i < law.components; ++i) column.push_back(flux[i * law.dim + axis]);
    residual = algebra.sum(residual, total_slopes(graph, column, axis, law.dim));
    residual = algebra.sum(residual, algebra.scaled(column, widening(law, axis)));
  }
  return algebra.difference(residual, substitute(graph, algebra.sum(source, law.products), exact));
}

void manufacture_source(const Lowering& lowering, const Statement& statement) {
  Law& law = lowering.law;
  try {
    const Nodes exact = lowering.elaborator.exact(statement.head()).entries;
    law.forcing = residual_of(law, law.source, exact);
    law.source = Entrywise(law.graph).sum(law.source, law.forcing);
    Stiff& stiff = law.stiff;
    if (!stiff.is_present()) return;
    // What balances a stiff source is as large as it is, so the two are solved together.
    stiff.at_exact = at_state(law.graph, stiff.source, exact);
    stiff.forcing = residual_of(law, stiff.rest, exact);
    stiff.rest = Entrywise(law.graph).sum(stiff.rest, stiff.forcing);
  } catch (const NoDerivative& missing) {
    throw lowering.elaborator.no_derivative(missing.function, statement.head(), "'manufactured'",
                                            "give 'exact' and its 'source' yourself");
  }
}

}  // namespace

void lower_sources(const Lowering& lowering, const Settings& settings) {
  Law& law = lowering.law;
  law.source.assign(law.components, law.graph.constant(0));
  const Statement* exact = lowering.definitions.setting("exact");
  law.source_places.assign(law.components, exact ? exact->head().place() : Place{});
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    const std::string& name = variable.statement->name.text;
    const Statement* source = lowering.definitions.equation(Kind::Source, name);
    if (!source) continue;
    lowering.attempt(*source, [&] {
      const Nodes entries = without_derivatives(
          law.graph, lowering.elaborator.variable_source(variable, source->head()));
      std::ranges::copy(entries, law.source.begin() + variable.first);
      std::fill_n(&law.source_places[variable.first], entries.size(), source->head().place());
      law.products = lowering.elaborator.products(source->head());
    });
  }
  lower_implicit(lowering, settings);
  if (exact && exact->name.text == "manufactured" && !law.flux.empty()) {
    lowering.attempt(*exact, [&] { manufacture_source(lowering, *exact); });
  }
  if (Entrywise(law.graph).are_zero(law.source)) {
    law.source.clear();
  }
}

}  // namespace dgcc::dsl

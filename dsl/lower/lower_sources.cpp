#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/lower.h"
#include "dsl/passes/differentiate.h"

namespace dgcc::dsl {
namespace {

using Kind = Statement::Kind;

/// d/dt U + div(w flux(U)) / w - source(U), for the state U(x, t) that is to be exact.
std::vector<NodeId> residual_of(Law& law, const std::vector<NodeId>& state) {
  Graph& graph = law.graph;
  std::vector<NodeId> residual = differentiate(graph, state, Input::Time);
  const std::vector<NodeId> source = at_state(graph, law.source, state);
  const std::vector<NodeId> flux = at_state(graph, law.flux, state);
  for (int axis = 0; axis < law.dim; ++axis) {
    std::vector<NodeId> column;
    for (int i = 0; i < law.components; ++i) column.push_back(flux[i * law.dim + axis]);
    const std::vector<NodeId> slopes = differentiate(graph, column, Input::Position, axis);
    for (int i = 0; i < law.components; ++i) residual[i] = graph.add(residual[i], slopes[i]);
    if (!law.weight) continue;
    const NodeId widening = graph.sparse_div(
        differentiate(graph, {*law.weight}, Input::Position, axis)[0], *law.weight);
    for (int i = 0; i < law.components; ++i)
      residual[i] = graph.add(residual[i], graph.sparse_mul(widening, column[i]));
  }
  for (int i = 0; i < law.components; ++i) residual[i] = graph.sub(residual[i], source[i]);
  return residual;
}

void manufacture_source(const Lowering& lowering, const Statement& statement) {
  Law& law = lowering.law;
  try {
    const auto residual = residual_of(law, lowering.elaborator.exact(statement.head()).entries);
    for (int i = 0; i < law.components; ++i)
      law.source[i] = law.graph.add(law.source[i], residual[i]);
  } catch (const NoDerivative& missing) {
    throw lowering.elaborator.no_derivative(missing.function, statement.head(), "'manufactured'",
                                            "give 'exact' and its 'source' yourself");
  }
}

}  // namespace

void lower_sources(const Lowering& lowering) {
  Law& law = lowering.law;
  law.source.assign(law.components, law.graph.constant(0));
  const Statement* exact = lowering.definitions.setting("exact");
  law.source_places.assign(law.components, exact ? exact->head().place() : Place{});
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    const std::string& name = variable.statement->name.text;
    const Statement* source = lowering.definitions.equation(Kind::Source, name);
    if (!source) continue;
    lowering.attempt(*source, [&] {
      const Context context{fmt::format("the source of '{}'", name), reads::state};
      const Value value = lowering.elaborator.evaluate(source->value(), context, variable.shape);
      std::ranges::copy(value.entries, law.source.begin() + variable.first);
      std::fill_n(&law.source_places[variable.first], value.entries.size(), source->head().place());
    });
  }
  if (exact && exact->name.text == "manufactured" && !law.flux.empty()) {
    lowering.attempt(*exact, [&] { manufacture_source(lowering, *exact); });
  }
  if (std::ranges::all_of(law.source, [&](NodeId id) { return law.graph.is_constant(id, 0); })) {
    law.source.clear();
  }
}

}  // namespace dgcc::dsl

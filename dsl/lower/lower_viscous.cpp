#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/lower.h"
#include "dsl/passes/contract.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

/// It works on a copy, as the law's graph must not see the params' values.
bool vanishes_without_viscosity(const Law& law, const std::vector<NodeId>& coupling) {
  Graph graph = law.graph;
  Substitution known{{Input::Viscosity, {graph.constant(0)}}};
  for (const double value : law.param_values) known[Input::Param].push_back(graph.constant(value));
  return std::ranges::all_of(substitute(graph, coupling, known, Zeros::Absorb),
                             [&](NodeId id) { return graph.is_constant(id, 0); });
}

/// [entry * dim + axis], with the elaborator's stand-ins for the gradients.
std::vector<NodeId> coupling_of(const Lowering& lowering, const StateVariable& variable,
                                const Statement* given) {
  Law& law = lowering.law;
  std::vector<NodeId> coupling(variable.shape.size() * law.dim, law.graph.constant(0));
  for (const Expression& part : given ? given->value().parts() : std::span<const Expression>()) {
    const Context context{fmt::format("the viscous flux of '{}'", given->name.text),
                          reads::viscous};
    const std::vector<NodeId> added = lowering.elaborator.evaluate_flux(part, context, variable);
    if (!vanishes_without_viscosity(law, added)) {
      throw Problem(part.span,
                    fmt::format("{} must vanish where nu is 0; give each term the factor 'nu', "
                                "and write physical diffusion as 'diffusion {} = ...'",
                                context.name, given->name.text));
    }
    for (std::size_t i = 0; i < added.size(); ++i) {
      coupling[i] = law.graph.add(added[i], coupling[i]);
    }
    coupling = lowering.elaborator.coefficients.hold_jumps(coupling, given->head().place());
  }
  if (given && !given->is_addition) return coupling;
  for (int i = 0; i < variable.shape.size(); ++i) {
    const Value entry = Value::real(law.graph.input(Input::State, variable.first + i));
    const Value gradient = lowering.elaborator.gradient(entry, variable.statement->name.span);
    for (int axis = 0; axis < law.dim; ++axis) {
      const NodeId plain = law.graph.mul(law.graph.input(Input::Viscosity), gradient.entries[axis]);
      coupling[i * law.dim + axis] = law.graph.add(plain, coupling[i * law.dim + axis]);
    }
  }
  return coupling;
}

std::vector<NodeId> penalty_of(Law& law, const std::vector<NodeId>& coupling,
                               const std::vector<GradientSubject>& subjects) {
  Graph& graph = law.graph;
  const std::vector<NodeId> outside = graph.inputs(Input::Outside, law.components);
  Substitution jumps;
  for (const GradientSubject& subject : subjects) {
    const NodeId other = at_outside(graph, {subject.value})[0];
    const NodeId jump = graph.mul(graph.sub(other, subject.value), graph.input(Input::Penalty));
    for (const NodeId normal : graph.inputs(Input::Normal, law.dim)) {
      jumps[Input::Gradient].push_back(graph.mul(jump, normal));
    }
  }
  std::vector<NodeId> penalty = rows_dot_normal(graph, substitute(graph, coupling, jumps), law.dim);
  jumps[Input::State] = outside;
  jumps[Input::Field] = coefficients_of(graph, coupling, outside);
  const std::vector<NodeId> other =
      rows_dot_normal(graph, substitute(graph, coupling, jumps), law.dim);
  for (int i = 0; i < law.components; ++i) {
    if (penalty[i] == other[i]) continue;
    const NodeId sum = graph.add(penalty[i], other[i]);
    penalty[i] = graph.mul(sum, graph.constant(0.5));
  }
  return penalty;
}

}  // namespace

void lower_viscous(const Lowering& lowering) {
  Law& law = lowering.law;
  std::vector<NodeId> coupling;
  for (const StateVariable& variable : lowering.elaborator.variables()) {
    const Statement* given =
        lowering.definitions.equation(Statement::Kind::Viscous, variable.statement->name.text);
    lowering.attempt(given ? *given : *variable.statement, [&] {
      const std::vector<NodeId> own = coupling_of(lowering, variable, given);
      coupling.insert(coupling.end(), own.begin(), own.end());
    });
  }
  if (coupling.size() != law.components * law.dim) return;

  attempt(lowering.report, lowering.definitions.file(), [&] {
    law.viscous = lowering.elaborator.by_chain_rule(coupling);
    law.penalty = penalty_of(law, coupling, lowering.elaborator.gradient_subjects());
  });
}

}  // namespace dgcc::dsl

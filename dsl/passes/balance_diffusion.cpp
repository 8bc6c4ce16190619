#include <algorithm>

#include "dsl/passes/balance.h"
#include "dsl/passes/coefficient_roles.h"
#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

/// `roots`, with coefficients by their formulas, whose slopes are exact on a face too. Those that
/// cells hold exactly stay, as do those that only the host can work out or differentiate.
Nodes with_exact_fields(Law& law, const Nodes& roots) {
  Graph& graph = law.graph;
  const std::vector<Coefficient>& all = law.medium.coefficients;
  std::map<NodeId, NodeId> exactly_held;
  for (int k = 0; k < std::ssize(all); ++k) {
    if (all[k].role.is_piecewise_constant)
      exactly_held[all[k].value] = graph.input(Input::Field, k);
  }
  Nodes fields = replace_nodes(graph, law.medium.formulas(), exactly_held);
  const auto is_call = [&](NodeId id) { return graph[id].op == Op::Call; };
  for (int k = 0; k < std::ssize(fields); ++k) {
    if (graph.depends_on({fields[k]}, Input::Datum) ||
        std::ranges::any_of(graph.reachable({fields[k]}), is_call)) {
      fields[k] = graph.input(Input::Field, k);
    }
  }
  return substitute(graph, roots, {{Input::Field, fields}});
}

/// [component]: the diffusive flux that the equilibrium takes in through a face.
Nodes resting_inflow(Law& law, const Nodes& state) {
  Graph& graph = law.graph;
  const Nodes carriers = with_exact_fields(law, at_state(graph, law.diffusion.carriers, state));
  const Nodes flux =
      substitute(graph, law.diffusion.carried,
                 {{Input::State, state}, {Input::Slope, gradient_of(graph, carriers, law.dim)}},
                 Zeros::Absorb);
  std::map<NodeId, NodeId> flat;
  for (const int index : indices_in(graph, flux, Input::FieldGradient)) {
    if (!law.medium.coefficients[index / law.dim].role.is_piecewise_constant) continue;
    flat[graph.input(Input::FieldGradient, index)] = graph.constant(0);
  }
  return with_exact_fields(
      law, rows_dot_normal(graph, replace_nodes(graph, flux, flat, Zeros::Absorb), law.dim));
}

/// The condition under which an outside state's entry is this component of the inside one.
NodeId where_left_alone(Graph& graph, NodeId entry, int component) {
  const Node node = graph[entry];
  if (node.op != Op::Select) {
    const bool is_inside = node.input == Input::State || node.input == Input::Mean;
    return graph.boolean(node.op == Op::Input && is_inside && node.index == component);
  }
  const NodeId test = node.operands[0];
  const NodeId first = where_left_alone(graph, node.operands[1], component);
  return graph.choose_condition(test, first, where_left_alone(graph, node.operands[2], component));
}

/// A flux that is zero is no zero departure, unless the equilibrium has none there either.
void spell_out_zero_flux(Law& law, Boundary& boundary, int component) {
  Graph& graph = law.graph;
  const NodeId is_alone = where_left_alone(graph, boundary.outside[component], component);
  if (graph[is_alone].op == Op::False) return;
  if (boundary.inflow.empty()) {
    boundary.has_inflow.assign(law.components, graph.boolean(false));
    boundary.inflow.assign(law.components, graph.constant(0));
  }
  boundary.has_inflow[component] = graph.apply(Op::Or, {boundary.has_inflow[component], is_alone});
}

/// Where the equilibrium meets a condition, all cancels; where it does not, the difference acts.
void balance_inflows(Law& law) {
  Graph& graph = law.graph;
  Entrywise algebra(graph);
  const Nodes state = written_equilibrium(law);
  const Nodes own = resting_inflow(law, state);
  for (Boundary& boundary : law.boundaries) {
    for (int c = 0; c < law.components; ++c) {
      if (!graph.is_constant(own[c], 0)) spell_out_zero_flux(law, boundary, c);
    }
    if (boundary.inflow.empty()) continue;
    const Nodes asked =
        substitute(graph, boundary.inflow, {{Input::State, state}, {Input::Mean, state}});
    const Nodes excess = algebra.difference(with_exact_fields(law, asked), own);
    boundary.inflow = algebra.sum(algebra.difference(boundary.inflow, asked), excess);
  }
}

}  // namespace

void balance_diffusion(Law& law) {
  Diffusion& diffusion = law.diffusion;
  if (!diffusion.is_present()) return;
  Graph& graph = law.graph;
  Entrywise algebra(graph);
  balance_inflows(law);

  diffusion.resting = at_state(graph, diffusion.carriers, law.equilibrium);
  diffusion.carriers = algebra.difference(diffusion.carriers, diffusion.resting);
  const Nodes slopes = gradient_of(graph, diffusion.resting, law.dim);
  const Nodes at_rest =
      substitute(graph, diffusion.carried,
                 {{Input::State, law.equilibrium}, {Input::Slope, slopes}}, Zeros::Absorb);
  // As two terms, since a small departure would be lost in a sum with the slope at rest.
  const Nodes along_rest =
      substitute(graph, diffusion.carried, {{Input::Slope, slopes}}, Zeros::Absorb);
  diffusion.carried = algebra.sum(diffusion.carried, algebra.difference(along_rest, at_rest));
}

}  // namespace dgcc::dsl

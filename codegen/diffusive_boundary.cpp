#include "codegen/diffusive_boundary.h"

#include <algorithm>
#include <limits>

#include "dsl/passes/differentiate.h"
#include "dsl/passes/sides.h"
#include "dsl/passes/wave_speed.h"

namespace dgcc::codegen {
namespace {

using dsl::Graph;
using dsl::Input;
using dsl::NodeId;
using dsl::Nodes;
using dsl::Op;

/// The rate of `value` for these of the state: 0 at a kink that has none, or in a `cpp` function.
NodeId rate_of(Graph& graph, NodeId value, const Nodes& rates) {
  try {
    const NodeId rate = dsl::differentiate(graph, {value}, {{Input::State, rates}})[0];
    const NodeId is_finite = graph.apply(
        Op::Less,
        {graph.apply(Op::Abs, {rate}), graph.constant(std::numeric_limits<double>::infinity())});
    return graph.apply(Op::Select, {is_finite, rate, graph.constant(0)});
  } catch (const dsl::NoDerivative&) {
    return graph.constant(0);
  }
}

NodeId slope_by(Graph& graph, NodeId value, int component, int components) {
  Nodes rates(components, graph.constant(0));
  rates[component] = graph.constant(1);
  return rate_of(graph, value, rates);
}

}  // namespace

DiffusiveBoundary diffusive_boundary(dsl::Law& law, const dsl::Boundary& boundary) {
  Graph& graph = law.graph;
  const Nodes state = graph.inputs(Input::State, law.components);
  const Nodes flux = graph.inputs(Input::Mean, law.components);
  const NodeId zero = graph.constant(0);
  const auto choose = [&](NodeId condition, NodeId yes, NodeId no) {
    return graph.apply(Op::Select, {condition, yes, no});
  };
  const auto without_mean = [&](const Nodes& roots) {
    return dsl::substitute(graph, roots, {{Input::Mean, state}});
  };
  const Nodes once = without_mean(boundary.outside);
  const Nodes twice = dsl::at_state(graph, once, once);

  DiffusiveBoundary result;
  for (int c = 0; c < law.components; ++c) {
    const std::vector<int> read = dsl::indices_in(graph, {once[c]}, Input::State);
    if (std::ranges::all_of(read, [&](int other) { return other == c; })) {
      // Newton's step, for a variable on its own.
      const NodeId gain = graph.sub(graph.constant(1), slope_by(graph, once[c], c, law.components));
      const NodeId holds =
          graph.apply(Op::Less, {graph.constant(1e-4), graph.apply(Op::Abs, {gain})});
      const NodeId value = graph.add(state[c], graph.div(graph.sub(once[c], state[c]), gain));
      result.held.push_back(choose(holds, value, state[c]));
      result.passed.push_back(choose(holds, flux[c], zero));
      continue;
    }
    // This is exact for any mixture of values that are set, mirrored or left alone.
    result.held.push_back(graph.mul(graph.add(once[c], twice[c]), graph.constant(0.5)));
    result.passed.push_back(graph.sub(flux[c], rate_of(graph, result.held[c], flux)));
  }

  const Nodes is_given = without_mean(boundary.has_inflow);
  const Nodes inflow = without_mean(boundary.inflow);
  Nodes slopes(state.size() * state.size(), zero);
  for (int c = 0; c < std::ssize(inflow); ++c) {
    result.held[c] = choose(is_given[c], state[c], result.held[c]);
    result.passed[c] = choose(is_given[c], inflow[c], result.passed[c]);
    for (int k = 0; k < law.components; ++k) {
      slopes[c * law.components + k] =
          choose(is_given[c], slope_by(graph, inflow[c], k, law.components), zero);
    }
  }
  result.passed.push_back(dsl::derive_speeds(graph, slopes, law.components).largest);
  return result;
}

}  // namespace dgcc::codegen

#include "codegen/diffusive_forms.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/roles.h"
#include "dsl/passes/sides.h"
#include "dsl/passes/wave_speed.h"

namespace dgcc::codegen {
namespace {

using dsl::Graph;
using dsl::Input;
using dsl::NodeId;
using dsl::Nodes;
using dsl::Op;

/// [component]: what these slopes of the carriers along Normal add to the flux along it.
Nodes response(dsl::Law& law, const Nodes& slopes) {
  Graph& graph = law.graph;
  Nodes rates;
  for (const NodeId slope : slopes) {
    for (const NodeId normal : graph.inputs(Input::Normal, law.dim))
      rates.push_back(graph.sparse_mul(slope, normal));
  }
  return dsl::rows_dot_normal(
      graph, dsl::differentiate(graph, law.diffusion.carried, {{Input::Slope, rates}}), law.dim);
}

Nodes response_to_state(dsl::Law& law, int component) {
  return response(law,
                  dsl::differentiate(law.graph, law.diffusion.carriers, Input::State, component));
}

/// The inside's share of a face's flux, for each component and then each carrier. Those that act on
/// each other have the same, which keeps the operator symmetric.
Nodes shares_by_group(dsl::Law& law) {
  Graph& graph = law.graph;
  const int carriers = static_cast<int>(law.diffusion.carriers.size());
  std::vector<int> group(law.components + carriers);
  std::iota(group.begin(), group.end(), 0);
  std::vector<std::pair<int, NodeId>> conductivities;
  for (int k = 0; k < carriers; ++k) {
    Nodes slopes(carriers, graph.constant(0));
    slopes[k] = graph.constant(1);
    const Nodes column = response(law, slopes);
    for (int c = 0; c < law.components; ++c) {
      if (graph.is_constant(column[c], 0)) continue;
      std::ranges::replace(group, int{group[law.components + k]}, int{group[c]});
      if (graph.depends_on({column[c]}, Input::Field)) conductivities.emplace_back(c, column[c]);
    }
  }

  std::vector<Nodes> found(group.size());
  const NodeId half = graph.constant(0.5);
  for (const auto& [component, value] : conductivities) {
    // Both materials are judged at both states, so that a dry side does not stop a front.
    const NodeId size = graph.apply(Op::Abs, {value});
    const NodeId own = graph.add(
        size, dsl::at_state(graph, {size}, graph.inputs(Input::Outside, law.components))[0]);
    const NodeId other = dsl::with_coefficients(graph, {own}, 1)[0];
    const NodeId both = graph.add(own, other);
    found[group[component]].push_back(graph.apply(
        Op::Select,
        {graph.apply(Op::Less, {graph.constant(0), both}), graph.div(other, both), half}));
  }
  Nodes shares;
  for (const int number : group) {
    const Nodes& each = found[number];
    NodeId sum = graph.constant(0);
    for (const NodeId share : each) sum = graph.add(sum, share);
    shares.push_back(
        each.empty() ? half : graph.mul(sum, graph.constant(1 / static_cast<double>(each.size()))));
  }
  return shares;
}

Nodes whole_jumps(dsl::Law& law) {
  const Nodes& carriers = law.diffusion.carriers;
  return dsl::Entrywise(law.graph).difference(dsl::at_outside(law.graph, carriers), carriers);
}

}  // namespace

Nodes diffusive_fluxes(dsl::Law& law, const std::vector<int>& components) {
  const Nodes metric = law.graph.inputs(Input::Gradient, law.dim * law.dim);
  Nodes fluxes;
  for (auto row = metric.begin(); row != metric.end(); row += law.dim) {
    const Nodes along = dsl::rows_dot(law.graph, law.diffusion.carried, {row, row + law.dim});
    for (const int c : components) fluxes.push_back(along[c]);
  }
  return fluxes;
}

NodeId diffusivity(dsl::Law& law) {
  const int size = law.components;
  Nodes matrix(std::size_t{1} * size * size);
  for (int k = 0; k < size; ++k) {
    const Nodes column = response_to_state(law, k);
    for (int c = 0; c < size; ++c) matrix[c * size + k] = column[c];
  }
  return dsl::derive_speeds(law.graph, matrix, size).largest;
}

NodeId damping(dsl::Law& law) {
  Graph& graph = law.graph;
  Nodes own;
  for (int c = 0; c < law.components; ++c) own.push_back(response_to_state(law, c)[c]);
  const auto diffuses = [&](int c) { return !graph.is_constant(own[c], 0); };
  std::optional<NodeId> least;
  for (const int c : dsl::active_components(law)) {
    if (diffuses(c)) {
      least = least ? graph.apply(Op::Min, {*least, own[c]}) : own[c];
      continue;
    }
    // A density makes no shock without the momentum that is its flux.
    const auto row = law.flux.begin() + std::ptrdiff_t{c} * law.dim;
    Nodes moves(row, row + law.dim);
    if (!law.products.empty()) moves.push_back(law.products[c]);
    if (graph.depends_on(moves, Input::Gradient) ||
        !std::ranges::all_of(dsl::indices_in(graph, moves, Input::State), diffuses)) {
      return graph.constant(0);
    }
  }
  return least.value_or(graph.constant(0));
}

Nodes own_shares(dsl::Law& law) {
  Nodes shares = shares_by_group(law);
  shares.resize(law.components);
  return shares;
}

Nodes carrier_jumps(dsl::Law& law) {
  const Nodes shares = shares_by_group(law);
  Nodes jumps = whole_jumps(law);
  for (std::size_t k = 0; k < jumps.size(); ++k) {
    jumps[k] = law.graph.sparse_mul(jumps[k], shares[law.components + k]);
  }
  return jumps;
}

Nodes flux_of_jump(dsl::Law& law) {
  Graph& graph = law.graph;
  const Nodes jumps = whole_jumps(law);
  const Nodes unit = response(law, graph.inputs(Input::Slope, static_cast<int>(jumps.size())));
  const auto at = [&](double share) {
    return dsl::substitute(graph, dsl::on_path(graph, unit, share), {{Input::Slope, jumps}});
  };
  const Nodes shares = own_shares(law);
  const Nodes inside = at(0);
  Nodes flux = at(1);
  for (int c = 0; c < law.components; ++c) {
    if (flux[c] == inside[c]) continue;
    flux[c] = graph.add(graph.sparse_mul(inside[c], shares[c]),
                        graph.sparse_mul(flux[c], graph.sub(graph.constant(1), shares[c])));
  }
  return flux;
}

}  // namespace dgcc::codegen

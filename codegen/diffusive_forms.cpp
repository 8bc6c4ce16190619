#include "codegen/diffusive_forms.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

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

/// The sum of `factors`, each times one of a row of inputs.
NodeId sum_with(Graph& graph, const Nodes& factors, Input input, int first, int stride = 1) {
  NodeId sum = graph.constant(0);
  for (int k = 0; k < std::ssize(factors); ++k) {
    sum = graph.add(sum, graph.sparse_mul(factors[k], graph.input(input, first + k * stride)));
  }
  return sum;
}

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

/// [component]. A vector's share the least in any direction, which no turn of the axes changes.
Nodes own_diffusivities(dsl::Law& law) {
  Nodes own;
  for (const dsl::Field& variable : law.state) {
    const auto first = static_cast<int>(own.size());
    const auto size = static_cast<int>(variable.columns.size());
    Nodes matrix(std::size_t{1} * size * size);
    for (int k = 0; k < size; ++k) {
      const Nodes column = response_to_state(law, first + k);
      for (int c = 0; c < size; ++c) matrix[c * size + k] = column[first + c];
      own.push_back(column[first + k]);
    }
    const NodeId least = dsl::derive_speeds(law.graph, matrix, size).slowest;
    for (NodeId& entry : std::span(own).last(size)) {
      if (size > 1 && !law.graph.is_constant(entry, 0)) entry = least;
    }
  }
  return own;
}

}  // namespace

dsl::Law by_chain_rule(dsl::Law law) {
  Graph& graph = law.graph;
  graph.lift_limit();
  const Nodes written = std::exchange(law.diffusion.carriers, {});
  const auto is_whole = [&](NodeId id) { return dsl::stays_whole(graph, id); };
  Nodes of_state = written;
  std::erase_if(of_state, is_whole);
  Nodes& carriers = law.diffusion.carriers;
  for (const int c : dsl::indices_in(graph, of_state, Input::State))
    carriers.push_back(graph.input(Input::State, c));
  std::ranges::copy_if(written, std::back_inserter(carriers), is_whole);

  Nodes slopes;
  for (const NodeId value : written) {
    Nodes factors;
    for (const NodeId carrier : carriers) {
      const bool is_own = is_whole(value) || is_whole(carrier);
      factors.push_back(
          is_own ? graph.constant(carrier == value ? 1 : 0)
                 : dsl::differentiate(graph, {value}, Input::State, graph[carrier].index)[0]);
    }
    for (int axis = 0; axis < law.dim; ++axis)
      slopes.push_back(sum_with(graph, factors, Input::Slope, axis, law.dim));
  }
  law.diffusion.carried = dsl::substitute(graph, law.diffusion.carried, {{Input::Slope, slopes}});
  return law;
}

Nodes diffusive_fluxes(dsl::Law& law, const std::vector<int>& components) {
  Nodes fluxes;
  for (int r = 0; r < law.dim; ++r) {
    for (const int c : components) {
      const auto row = law.diffusion.carried.begin() + std::ptrdiff_t{c} * law.dim;
      fluxes.push_back(sum_with(law.graph, {row, row + law.dim}, Input::Gradient, r * law.dim));
    }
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
  const Nodes own = own_diffusivities(law);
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

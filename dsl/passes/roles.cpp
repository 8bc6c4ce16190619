#include "dsl/passes/roles.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <set>

#include "dsl/passes/differentiate.h"

namespace dgcc::dsl {
namespace {

bool is_among(const std::vector<int>& list, int entry) {
  return std::ranges::find(list, entry) != list.end();
}

constexpr Inputs of_state = bit(Input::State) | bit(Input::Gradient);

int component_of(const Law& law, const Node& input) {
  return input.input == Input::Gradient ? input.index / law.dim : input.index;
}

/// Whether `roots` are affine in these components, all others being held fixed.
bool is_affine_in(const Law& law, const std::vector<NodeId>& roots,
                  const std::vector<int>& components) {
  std::set<NodeId> varying;
  for (const NodeId id : law.graph.dependents(roots, of_state)) {
    const Node& node = law.graph[id];
    const auto varies = [&](NodeId operand) { return varying.contains(operand); };
    const auto count = std::ranges::count_if(node.operands, varies);
    if (node.op == Op::Input ? !is_among(components, component_of(law, node)) : count == 0)
      continue;
    const bool stays_affine = node.op == Op::Input || node.op == Op::Add || node.op == Op::Sub ||
                              node.op == Op::Neg || node.op == Op::Select ||
                              (node.op == Op::Mul && count == 1) ||
                              (node.op == Op::Div && !varies(node.operands[1]));
    if (!stays_affine) return false;
    varying.insert(id);
  }
  return true;
}

/// All that moves a component from place to place.
std::vector<NodeId> transport_of(const Law& law, int component) {
  std::vector<NodeId> terms = flux_of(law, component);
  std::ranges::copy(diffusion_of(law, component), std::back_inserter(terms));
  return terms;
}

/// Whether the law goes on without this component, as a gas does without its fuel and water does
/// not without its depth.
bool is_dispensable(Law& law, int component, const std::vector<int>& active) {
  Graph& graph = law.graph;
  std::vector<NodeId> state = graph.inputs(Input::State, law.components);
  state[component] = graph.constant(0);
  const auto is_zero = [&](NodeId id) { return graph.is_constant(id, 0); };
  bool others_flow = false;
  for (const int c : active) {
    const auto without_it = [&](const std::vector<NodeId>& roots) {
      return substitute(graph, roots, {{Input::State, state}}, Zeros::Absorb);
    };
    const bool flows = !std::ranges::all_of(without_it(flux_of(law, c)), is_zero);
    const std::vector<NodeId> terms = graph.reachable(without_it(transport_of(law, c)));
    const bool divides_by_zero = std::ranges::any_of(terms, [&](NodeId id) {
      return (graph[id].op == Op::Div && is_zero(graph[id].operands[1])) ||
             !std::isfinite(graph[id].value);
    });
    if (divides_by_zero || (flows && c == component)) return false;
    others_flow |= flows;
  }
  return others_flow;
}

/// Species that share a bound, and the positive component, such as a density, that they are a
/// share of.
struct Mixture {
  std::vector<int> quantities;
  std::set<int> species;
  std::optional<int> carrier;
};

class BoundSorter {
 public:
  explicit BoundSorter(Law& law) : law_(law), graph_(law.graph), active_(active_components(law)) {
    for (const Quantity& quantity : law.positive) {
      read_.push_back(components_in(law, {quantity.value}));
    }
    for (int c = 0; c < law.components; ++c) {
      const bool is_bounded = std::ranges::any_of(read_, [&](auto& r) { return is_among(r, c); });
      if (is_bounded && (!is_among(active_, c) || is_dispensable(law, c, active_))) {
        species_.push_back(c);
      }
    }
    for (int q = 0; q < static_cast<int>(read_.size()); ++q) sort(q);
  }

  std::vector<BoundGroup> groups() {
    std::vector<BoundGroup> all{{whole_, graph_.inputs(Input::Mean, law_.components)}};
    for (const Mixture& mixture : mixtures_) {
      const bool is_passive = std::ranges::none_of(mixture.species, [&](int c) {
        return std::ranges::any_of(whole_, [&](int q) { return is_among(read_[q], c); });
      });
      all.push_back({mixture.quantities, anchor_of(mixture), is_passive});
    }
    return all;
  }

 private:
  void sort(int quantity) {
    Mixture mixture{{quantity}};
    std::vector<int> others;
    for (const int c : read_[quantity]) {
      if (is_among(species_, c)) {
        mixture.species.insert(c);
      } else {
        others.push_back(c);
      }
    }
    const bool has_carrier = others.size() == 1 && std::ranges::count(read_, others) > 0;
    if (mixture.species.empty() || !(others.empty() || has_carrier)) {
      whole_.push_back(quantity);
      return;
    }
    if (has_carrier) mixture.carrier = others[0];
    std::erase_if(mixtures_, [&](const Mixture& other) {
      if (std::ranges::none_of(other.species, [&](int c) { return mixture.species.contains(c); })) {
        return false;
      }
      mixture.quantities.insert(mixture.quantities.end(), other.quantities.begin(),
                                other.quantities.end());
      mixture.species.insert(other.species.begin(), other.species.end());
      if (!mixture.carrier) mixture.carrier = other.carrier;
      return true;
    });
    mixtures_.push_back(mixture);
  }

  NodeId finite_or_zero(NodeId value) {
    const NodeId infinity = graph_.constant(std::numeric_limits<double>::infinity());
    const NodeId is_finite = graph_.apply(Op::Less, {graph_.apply(Op::Abs, {value}), infinity});
    return graph_.apply(Op::Select, {is_finite, value, graph_.constant(0)});
  }

  /// A component that can offset a change in this quantity, and changes no other.
  std::optional<int> offset_for(int quantity) const {
    for (const int c : read_[quantity]) {
      const auto readers = std::ranges::count_if(read_, [&](auto& r) { return is_among(r, c); });
      if (readers == 1 && !is_among(species_, c) &&
          is_affine_in(law_, {law_.positive[quantity].value}, {c})) {
        return c;
      }
    }
    return std::nullopt;
  }

  std::vector<NodeId> anchor_of(const Mixture& mixture) {
    const std::vector<NodeId> state = graph_.inputs(Input::State, law_.components);
    const std::vector<NodeId> mean = graph_.inputs(Input::Mean, law_.components);
    std::vector<NodeId> anchor = state;
    for (const int c : mixture.species) {
      anchor[c] = mean[c];
      if (const auto k = mixture.carrier) {
        anchor[c] = graph_.mul(finite_or_zero(graph_.div(mean[c], mean[*k])), state[*k]);
      }
      // Fuel that is moved takes its chemical energy along, and so heats no cold gas.
      for (const int q : whole_) {
        const std::optional<int> offset = offset_for(q);
        if (!offset || !is_among(read_[q], c)) continue;
        const auto slope = [&](int component) {
          const auto at = differentiate(graph_, {law_.positive[q].value}, Input::State, component);
          return at_state(graph_, at, mean)[0];
        };
        try {
          const NodeId rate = finite_or_zero(graph_.div(slope(c), slope(*offset)));
          anchor[*offset] =
              graph_.sub(anchor[*offset], graph_.mul(rate, graph_.sub(anchor[c], state[c])));
        } catch (const NoDerivative&) {
          continue;  // The first group is restored again afterwards.
        }
      }
    }
    return anchor;
  }

  Law& law_;
  Graph& graph_;
  std::vector<int> active_;
  std::vector<std::vector<int>> read_;  ///< [quantity]
  std::vector<int> species_;
  std::vector<int> whole_;
  std::vector<Mixture> mixtures_;
};

}  // namespace

std::vector<int> components_in(const Law& law, const std::vector<NodeId>& roots) {
  std::set<int> components;
  for (const NodeId id : law.graph.dependents(roots, of_state)) {
    if (law.graph[id].op == Op::Input) components.insert(component_of(law, law.graph[id]));
  }
  return {components.begin(), components.end()};
}

std::vector<NodeId> flux_of(const Law& law, int component) {
  const auto first = law.flux.begin() + component * law.dim;
  std::vector<NodeId> terms(first, first + law.dim);
  if (!law.products.empty()) terms.push_back(law.products[component]);
  return terms;
}

std::vector<NodeId> diffusion_of(const Law& law, int component) {
  if (!law.diffusion.is_present()) return {};
  const auto first = law.diffusion.flux.begin() + component * law.dim;
  return {first, first + law.dim};
}

bool diffuses(const Law& law, int component) {
  return law.graph.inputs_of(diffusion_of(law, component)) != 0;
}

bool stays_whole(const Graph& graph, NodeId subject) {
  if ((graph.inputs_of({subject}) & (bit(Input::Position) | bit(Input::Field))) != 0) return true;
  // A logarithm's slope outlives an undershoot, which its value does not.
  const std::set<Op> gentle{Op::Input, Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Neg, Op::Log};
  return std::ranges::any_of(graph.dependents({subject}, bit(Input::State)),
                             [&](NodeId id) { return !gentle.contains(graph[id].op); });
}

bool has_waves(const Law& law) {
  return ((law.graph.inputs_of(law.flux) | law.graph.inputs_of(law.products)) & of_state) != 0;
}

std::vector<int> active_components(const Law& law) {
  std::vector<int> active;
  std::vector<std::vector<int>> read;
  for (int c = 0; c < law.components; ++c) {
    std::vector<NodeId> terms = transport_of(law, c);
    if (!law.source.empty()) terms.push_back(law.source[c]);
    read.push_back(components_in(law, terms));
    active.push_back(c);
  }
  while (true) {
    std::vector<int> rest = active;
    std::erase_if(rest, [&](int c) {
      return std::ranges::none_of(active, [&](int d) { return d != c && is_among(read[d], c); }) &&
             is_affine_in(law, transport_of(law, c), {c});
    });
    const bool keeps_waves = std::ranges::any_of(
        rest, [&](int c) { return !components_in(law, flux_of(law, c)).empty(); });
    if (!keeps_waves || rest == active) return active;
    active = rest;
  }
}

std::vector<bool> minor_components(Law law) {
  const std::vector<int> active = active_components(law);
  std::vector<int> major = active;
  std::erase_if(major, [&](int c) {
    return is_affine_in(law, flux_of(law, c), {c}) && is_dispensable(law, c, active);
  });
  std::vector<bool> is_minor(law.components, true);
  for (const int c : major.empty() ? active : major) is_minor[c] = false;
  return is_minor;
}

bool is_linear(const Law& law) {
  const auto cuts = [](const Coefficient& each) { return each.role.may_cut_cells; };
  if (std::ranges::any_of(law.medium.coefficients, cuts)) return false;
  const std::vector<int> active = active_components(law);
  return std::ranges::all_of(
      active, [&](int c) { return is_affine_in(law, transport_of(law, c), active); });
}

int driven_component(const Law& law, const Quantity& sensor) {
  const Node& node = law.graph[sensor.value];
  if (node.op != Op::Input || node.input != Input::State ||
      std::ranges::count(law.positive, sensor.value, &Quantity::value)) {
    return -1;
  }
  std::vector<int> read = components_in(law, flux_of(law, node.index));
  std::erase(read, node.index);
  return read.empty() ? -1 : node.index;
}

std::vector<BoundGroup> group_bounds(Law& law) { return BoundSorter(law).groups(); }

}  // namespace dgcc::dsl

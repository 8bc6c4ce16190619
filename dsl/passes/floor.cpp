#include "dsl/passes/floor.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "dsl/evaluate.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/roles.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

/// From 0.5 to 1.5, and in no simple ratio to each other.
double irregular(std::size_t n) {
  return 0.5 + std::fmod(std::numbers::phi * static_cast<double>(n + 1), 1);
}

bool nearly_equal(double a, double b) {
  return std::abs(a - b) <= 1e-12 * std::max(std::abs(a), std::abs(b));
}

class FloorFinder {
 public:
  FloorFinder(Law& law, int component)
      : law_(law), graph_(law.graph), component_(component), algebra_(law.graph) {}

  std::optional<Floor> find() {
    const Nodes by_depth =
        algebra_.difference(at_rest(law_, pushes(Input::Gradient, component_), component_, depth()),
                            differentiate(graph_, at_rest(law_, law_.flux, component_, depth()),
                                          Input::State, component_));
    const Nodes flux = at_rest(law_, law_.flux, component_, depth());
    if (graph_.inputs_of(flux) & ~(bit(Input::State) | bit(Input::Param))) return {};
    std::vector<int> sloping = indices_in(graph_, law_.products, Input::FieldGradient);
    for (int& index : sloping) index /= law_.dim;
    sloping.erase(std::ranges::unique(sloping).begin(), sloping.end());
    NodeId height = graph_.constant(0);
    for (const int field : sloping) {
      const Nodes by_field =
          at_rest(law_, pushes(Input::FieldGradient, field), component_, depth());
      if (algebra_.are_zero(by_field)) continue;
      const std::optional<NodeId> factor = ratio(by_field, by_depth);
      if (!factor) return {};
      height = graph_.add(height, graph_.mul(*factor, graph_.input(Input::Field, field)));
    }
    if (graph_.is_constant(height, 0)) return {};
    return Floor{component_, height};
  }

 private:
  NodeId depth() { return graph_.input(Input::State, component_); }

  /// [component * dim + axis]: the products' derivatives by one thing's slopes.
  Nodes pushes(Input input, int index) {
    Nodes entries(law_.flux.size());
    for (int axis = 0; axis < law_.dim; ++axis) {
      const Nodes column = differentiate(graph_, law_.products, input, index * law_.dim + axis);
      for (int c = 0; c < law_.components; ++c) entries[c * law_.dim + axis] = column[c];
    }
    return entries;
  }

  /// The number r for which a = r b in all trials with these params.
  std::optional<double> ratio_with(const std::vector<double>& params, const Nodes& a,
                                   const Nodes& b, std::size_t row) const {
    const Evaluator left(law_, a);
    const Evaluator right(law_, b);
    std::optional<double> found;
    for (std::size_t trial = 0; trial < 5; ++trial) {
      PointValues point{.state = std::vector(law_.components, std::pow(3.0, trial) / 5),
                        .position = {irregular(trial), irregular(trial + 7), irregular(trial + 9)},
                        .time = irregular(trial),
                        .params = params};
      for (std::size_t k = 0; k < law_.medium.coefficients.size(); ++k) {
        point.fields.push_back(irregular(5 * k + trial));
      }
      const std::vector<double> tops = left(point);
      const std::vector<double> bottoms = right(point);
      if (!found) found = tops[row] / bottoms[row];
      for (std::size_t i = 0; i < tops.size(); ++i) {
        if (!nearly_equal(tops[i], *found * bottoms[i])) return {};
      }
    }
    return found;
  }

  /// The same as a node, from the params.
  std::optional<NodeId> ratio(const Nodes& a, const Nodes& b) {
    const std::size_t row =
        std::ranges::find_if(a, [&](NodeId id) { return !graph_.is_constant(id, 0); }) - a.begin();
    std::vector<double> other = law_.param_values;
    for (std::size_t i = 0; i < other.size(); ++i) other[i] = irregular(i + 3);
    const std::optional<double> given = ratio_with(law_.param_values, a, b, row);
    const std::optional<double> general = ratio_with(other, a, b, row);
    if (!given || !general) return {};
    if (nearly_equal(*given, *general)) {
      const double whole = std::round(*general);
      return graph_.constant(nearly_equal(whole, *general) ? whole : *general);
    }
    Substitution anywhere;
    for (const Input input : {Input::State, Input::Field, Input::Position, Input::Time}) {
      anywhere[input].assign(law_.components + law_.medium.coefficients.size() + 3,
                             graph_.constant(1));
    }
    return substitute(graph_, {graph_.div(a[row], b[row])}, anywhere)[0];
  }

  Law& law_;
  Graph& graph_;
  int component_;
  Entrywise algebra_;
};

}  // namespace

std::vector<NodeId> at_rest(Law& law, const std::vector<NodeId>& roots, int component,
                            NodeId depth) {
  Nodes state(law.components, law.graph.constant(0));
  state[component] = depth;
  return substitute(law.graph, roots, {{Input::State, state}}, Zeros::Absorb);
}

std::optional<Floor> find_floor(Law& law) {
  if (!law.graph.depends_on(law.products, Input::FieldGradient)) return {};
  const std::vector<int> active = active_components(law);
  std::vector<int> depths;
  for (const Quantity& quantity : law.positive) {
    const Node& node = law.graph[quantity.value];
    if (node.op == Op::Input && std::ranges::count(active, node.index) > 0)
      depths.push_back(node.index);
  }
  // Of several layers, none holds the others as water does a dye.
  try {
    std::optional<Floor> found;
    for (const int depth : depths) {
      const std::optional<Floor> floor = FloorFinder(law, depth).find();
      if (floor && found) return {};
      if (floor) found = floor;
    }
    return found;
  } catch (const NoDerivative&) {
    return {};
  }
}

}  // namespace dgcc::dsl

#include "dsl/passes/sides.h"

#include <algorithm>
#include <optional>

namespace dgcc::dsl {
namespace {

void move_along_path(Graph& graph, const std::vector<NodeId>& roots, Input inside, Input outside,
                     double share, std::map<NodeId, NodeId>& images) {
  for (const int index : indices_in(graph, roots, inside)) {
    const NodeId from = graph.input(inside, index);
    const NodeId to = graph.input(outside, index);
    const NodeId part = graph.sparse_mul(from, graph.constant(1 - share));
    images[from] = graph.add(part, graph.sparse_mul(to, graph.constant(share)));
  }
}

/// The condition by which all of a state's entries are chosen, if there is one.
std::optional<NodeId> common_choice(const Graph& graph, const std::vector<NodeId>& state) {
  const auto chooses_alike = [&](NodeId id) {
    return graph[id].op == Op::Select && graph[id].operands[0] == graph[state[0]].operands[0];
  };
  if (!std::ranges::all_of(state, chooses_alike)) return {};
  return graph[state[0]].operands[0];
}

NodeId coefficient_for(Graph& graph, int index, const std::vector<NodeId>& state) {
  const NodeId inside = graph.input(Input::Field, index);
  if (!graph.depends_on(state, Input::Outside)) return inside;
  const NodeId outside = graph.input(Input::OutsideField, index);
  if (!graph.depends_on(state, Input::State)) return outside;
  const std::optional<NodeId> choice = common_choice(graph, state);
  if (!choice) return graph.mul(graph.add(inside, outside), graph.constant(0.5));
  std::vector<NodeId> operands{*choice};
  for (const int branch : {1, 2}) {
    std::vector<NodeId> chosen;
    for (const NodeId entry : state) chosen.push_back(graph[entry].operands[branch]);
    operands.push_back(coefficient_for(graph, index, chosen));
  }
  return graph.apply(Op::Select, operands);
}

}  // namespace

std::vector<int> indices_in(const Graph& graph, const std::vector<NodeId>& roots, Input input) {
  std::vector<int> indices;
  for (const NodeId id : graph.dependents(roots, bit(input))) {
    if (graph[id].op == Op::Input) indices.push_back(graph[id].index);
  }
  std::ranges::sort(indices);
  return indices;
}

std::vector<NodeId> on_path(Graph& graph, const std::vector<NodeId>& roots, double share) {
  std::map<NodeId, NodeId> images;
  move_along_path(graph, roots, Input::State, Input::Outside, share, images);
  move_along_path(graph, roots, Input::Field, Input::OutsideField, share, images);
  return replace_nodes(graph, roots, images);
}

std::vector<NodeId> with_coefficients(Graph& graph, const std::vector<NodeId>& roots,
                                      double share) {
  std::map<NodeId, NodeId> images;
  move_along_path(graph, roots, Input::Field, Input::OutsideField, share, images);
  return replace_nodes(graph, roots, images);
}

std::vector<NodeId> mean_over_cell(Graph& graph, const std::vector<NodeId>& roots) {
  std::map<NodeId, NodeId> images;
  move_along_path(graph, roots, Input::Field, Input::FieldMean, 1, images);
  return replace_nodes(graph, roots, images);
}

std::vector<NodeId> coefficients_of(Graph& graph, const std::vector<NodeId>& roots,
                                    const std::vector<NodeId>& state) {
  std::vector<NodeId> images;
  for (const Input input : {Input::Field, Input::OutsideField}) {
    for (const int index : indices_in(graph, roots, input)) {
      images.resize(std::max<std::size_t>(images.size(), index + 1));
      images[index] = coefficient_for(graph, index, state);
    }
  }
  return images;
}

std::vector<NodeId> at_side(Graph& graph, const std::vector<NodeId>& roots,
                            const std::vector<NodeId>& state) {
  return substitute(graph, roots,
                    {{Input::State, state}, {Input::Field, coefficients_of(graph, roots, state)}});
}

}  // namespace dgcc::dsl

#include "dsl/passes/substitute.h"

#include <utility>

namespace dgcc::dsl {
namespace {

bool is_absorbed(const Graph& graph, const Node& node) {
  if (node.op == Op::Div) return graph.is_constant(node.operands[0], 0);
  if (node.op != Op::Mul && node.op != Op::Min) return false;
  return graph.is_constant(node.operands[0], 0) || graph.is_constant(node.operands[1], 0);
}

NodeId rebuild(Graph& graph, Node node, Zeros zeros) {
  if (zeros == Zeros::Absorb && is_absorbed(graph, node)) return graph.constant(0);
  return graph.apply(std::move(node));
}

/// `nodes` are in evaluation order, and hold all that the `images` can change.
std::vector<NodeId> rebuild_all(Graph& graph, const std::vector<NodeId>& roots,
                                const std::vector<NodeId>& nodes,
                                std::unordered_map<NodeId, NodeId> images, Zeros zeros) {
  const auto map_all = [&](std::vector<NodeId> ids) {
    for (NodeId& id : ids) {
      if (const auto image = images.find(id); image != images.end()) id = image->second;
    }
    return ids;
  };
  for (const NodeId id : nodes) {
    Node node = graph[id];
    if (images.contains(id) || node.op == Op::Input) continue;
    node.operands = map_all(std::move(node.operands));
    images[id] = rebuild(graph, std::move(node), zeros);
    graph.suggest_name(images[id], graph.name(id));
  }
  return map_all(roots);
}

}  // namespace

std::vector<NodeId> substitute(Graph& graph, const std::vector<NodeId>& roots,
                               const Substitution& substitution, Zeros zeros) {
  Inputs replaced = 0;
  for (const auto& entry : substitution) replaced |= bit(entry.first);
  const std::vector<NodeId> nodes = graph.dependents(roots, replaced);
  std::unordered_map<NodeId, NodeId> images;
  for (const NodeId id : nodes) {
    const Node& node = graph[id];
    if (node.op == Op::Input) images[id] = substitution.at(node.input).at(node.index);
  }
  return rebuild_all(graph, roots, nodes, std::move(images), zeros);
}

std::vector<NodeId> replace_nodes(Graph& graph, const std::vector<NodeId>& roots,
                                  const std::map<NodeId, NodeId>& images, Zeros zeros) {
  Inputs replaced = 0;
  for (const auto& entry : images) replaced |= graph.inputs_of({entry.first});
  return rebuild_all(graph, roots, graph.dependents(roots, replaced),
                     {images.begin(), images.end()}, zeros);
}

std::vector<NodeId> at_state(Graph& graph, const std::vector<NodeId>& roots,
                             const std::vector<NodeId>& state) {
  return substitute(graph, roots, {{Input::State, state}});
}

}  // namespace dgcc::dsl

#include "dsl/graph.h"

#include <algorithm>
#include <bit>
#include <unordered_set>
#include <utility>

#include "dsl/limits.h"
#include "dsl/passes/fold.h"

namespace dgcc::dsl {
namespace {

/// Constants are compared by their bits, as NaN is not equal to itself.
std::uint64_t bits_of(const Node& node) { return std::bit_cast<std::uint64_t>(node.value); }

bool same(const Node& a, const Node& b) {
  return a.op == b.op && a.input == b.input && a.index == b.index && bits_of(a) == bits_of(b) &&
         a.operands == b.operands;
}

std::size_t hash_of(const Node& node) {
  std::uint64_t hash = bits_of(node);
  const auto mix = [&](std::uint64_t part) {
    hash = (std::rotl(hash, 23) ^ part) * 0x9E3779B97F4A7C15;
  };
  mix(static_cast<std::uint64_t>(node.op) << 8 | static_cast<std::uint64_t>(node.input));
  mix(node.index);
  for (const NodeId operand : node.operands) mix(operand);
  return hash;
}

template <class Filter>
std::vector<NodeId> collect(const Graph& graph, std::vector<NodeId> pending, Filter wanted) {
  std::unordered_set<NodeId> seen;
  std::vector<NodeId> found;
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (!wanted(id) || !seen.insert(id).second) continue;
    found.push_back(id);
    pending.insert(pending.end(), graph[id].operands.begin(), graph[id].operands.end());
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

bool commutes(Op op) {
  return op == Op::Add || op == Op::Mul || op == Op::Min || op == Op::Max || op == Op::Equal ||
         op == Op::NotEqual || op == Op::And || op == Op::Or;
}

Graph Graph::without_limit() {
  Graph graph;
  graph.has_limit_ = false;
  return graph;
}

NodeId Graph::intern(Node node) {
  const std::size_t hash = hash_of(node);
  for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry) {
    if (same(nodes_[entry->second], node)) return entry->second;
  }
  if (has_limit_ && size() >= limits::graph_nodes) throw GraphTooLarge();
  inputs_.push_back(node.op == Op::Input ? bit(node.input) : inputs_of(node.operands));
  by_hash_.emplace(hash, size());
  nodes_.push_back(std::move(node));
  return size() - 1;
}

NodeId Graph::constant(double value) { return intern({.op = Op::Constant, .value = value}); }

NodeId Graph::boolean(bool value) { return intern({.op = value ? Op::True : Op::False}); }

NodeId Graph::input(Input input, int index) {
  return intern({.op = Op::Input, .input = input, .index = index});
}

std::vector<NodeId> Graph::inputs(Input input, int count) {
  std::vector<NodeId> ids;
  for (int index = 0; index < count; ++index) ids.push_back(this->input(input, index));
  return ids;
}

NodeId Graph::apply(Op op, std::vector<NodeId> operands) {
  ++requests_;
  if (const auto folded = fold(*this, op, operands)) return *folded;
  if (commutes(op)) std::sort(operands.begin(), operands.end());
  return intern({.op = op, .operands = std::move(operands)});
}

NodeId Graph::call(int function, std::vector<NodeId> arguments) {
  ++requests_;
  return intern({.op = Op::Call, .index = function, .operands = std::move(arguments)});
}

NodeId Graph::look_up(Op op, int table, NodeId argument) {
  ++requests_;
  return intern({.op = op, .index = table, .operands = {argument}});
}

NodeId Graph::apply(Node node) {
  if (node.op == Op::Call) return call(node.index, std::move(node.operands));
  if (reads_table(node.op)) return look_up(node.op, node.index, node.operands[0]);
  return apply(node.op, std::move(node.operands));
}

NodeId Graph::choose_condition(NodeId test, NodeId a, NodeId b) {
  if (a == b) return a;
  const NodeId first = apply(Op::And, {test, a});
  return apply(Op::Or, {first, apply(Op::And, {apply(Op::Not, {test}), b})});
}

NodeId Graph::sparse_mul(NodeId a, NodeId b) {
  return is_constant(a, 0) || is_constant(b, 0) ? constant(0) : mul(a, b);
}

NodeId Graph::sparse_div(NodeId a, NodeId b) { return is_constant(a, 0) ? a : div(a, b); }

std::string Graph::name(NodeId id) const {
  const auto entry = names_.find(id);
  return entry == names_.end() ? "" : entry->second;
}

void Graph::suggest_name(NodeId id, const std::string& name) {
  if (!name.empty() && inputs_[id] != 0) names_.emplace(id, name);
}

std::vector<NodeId> Graph::reachable(const std::vector<NodeId>& roots) const {
  return collect(*this, roots, [](NodeId) { return true; });
}

std::vector<NodeId> Graph::dependents(const std::vector<NodeId>& roots, Inputs inputs) const {
  return collect(*this, roots, [&](NodeId id) { return (inputs_[id] & inputs) != 0; });
}

Inputs Graph::inputs_of(const std::vector<NodeId>& roots) const {
  Inputs inputs = 0;
  for (const NodeId root : roots) inputs |= inputs_[root];
  return inputs;
}

bool Graph::depends_on(const std::vector<NodeId>& roots, Input input) const {
  return (inputs_of(roots) & bit(input)) != 0;
}

int Graph::operation_count(const std::vector<NodeId>& roots) const {
  int count = 0;
  for (const NodeId id : reachable(roots)) count += !nodes_[id].operands.empty();
  return count;
}

}  // namespace dgcc::dsl

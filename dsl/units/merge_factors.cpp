#include "dsl/units/merge_factors.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>

#include "dsl/units/scaled.h"

namespace dgcc::dsl {
namespace {

/// Real fluxes are shallow, and the bound keeps a long sum from being rewritten again and again.
constexpr int merged_depth = 7;

class FactorMerger {
 public:
  FactorMerger(Graph& graph, KnownTable& known, const std::vector<NodeId>& roots)
      : graph_(graph), known_(known) {
    const std::vector<NodeId> nodes = graph.reachable(roots);
    for (const NodeId root : roots) ++uses_[root];
    for (const NodeId id : nodes) {
      for (const NodeId operand : graph[id].operands) ++uses_[operand];
    }
    for (const NodeId id : nodes) {
      images_[id] = rebuilt(id);
      graph.suggest_name(images_[id], graph.name(id));
    }
  }

  NodeId image(NodeId id) const { return images_.at(id); }

 private:
  struct Multiple {
    Known factor;
    NodeId rest;
  };

  std::optional<Known> factor_in(NodeId id) {
    const Node& node = graph_[id];
    if (node.op == Op::Constant) return known_.literal(node.value);
    if (node.op == Op::Input && node.input == Input::Param) return known_.params()[node.index];
    return std::nullopt;
  }

  std::optional<Multiple> as_multiple(NodeId id) {
    if (graph_[id].op != Op::Mul) return std::nullopt;
    for (const int side : {0, 1}) {
      if (const auto factor = factor_in(graph_[id].operands[side])) {
        return Multiple{*factor, graph_[id].operands[1 - side]};
      }
    }
    return std::nullopt;
  }

  NodeId rebuilt(NodeId id) {
    if (const auto multiple = as_multiple(id)) {
      return times(multiple->factor, multiple->rest, merged_depth);
    }
    Node node = graph_[id];
    if (node.operands.empty()) return id;
    for (NodeId& operand : node.operands) operand = image(operand);
    return graph_.apply(std::move(node));
  }

  /// Whether a power of two can enter this node at no cost.
  bool absorbs(NodeId id, int depth) {
    if (as_multiple(id)) return true;
    const Node& node = graph_[id];
    const bool is_linear =
        node.op == Op::Add || node.op == Op::Sub || node.op == Op::Neg || node.op == Op::Mul;
    return is_linear && depth > 0 && uses_[id] == 1 &&
           std::ranges::any_of(node.operands,
                               [&](NodeId each) { return absorbs(each, depth - 1); });
  }

  NodeId times(Known factor, NodeId id, int depth) {
    if (const auto multiple = as_multiple(id);
        multiple && depth > 0 && (factor.is_power_of_two || multiple->factor.is_power_of_two)) {
      // A node that others read too is computed anyway, so the factor goes no deeper.
      return times(joined(factor, multiple->factor), multiple->rest,
                   uses_[id] == 1 ? depth - 1 : 0);
    }
    const Node node = graph_[id];
    if (factor.is_power_of_two && depth > 0 && uses_[id] == 1 && !node.operands.empty()) {
      NodeId a = node.operands.front();
      NodeId b = node.operands.back();
      if (node.op == Op::Neg) return graph_.neg(times(factor, a, depth - 1));
      if ((node.op == Op::Add || node.op == Op::Sub) && absorbs(id, depth) && !factor_in(a) &&
          !factor_in(b)) {
        const NodeId first = times(factor, a, depth - 1);
        return graph_.apply(node.op, {first, times(factor, b, depth - 1)});
      }
      if (node.op == Op::Mul) {
        // Such as a velocity, which each row of a flux multiplies.
        const auto rank = [&](NodeId each) {
          return absorbs(each, depth - 1) ? 2 : uses_[each] > 1 && !graph_[each].operands.empty();
        };
        if (rank(a) > rank(b)) std::swap(a, b);
        if (rank(b) > 0) return graph_.mul(image(a), times(factor, b, depth - 1));
      }
    }
    return graph_.mul(known_.leaf(graph_, factor), image(id));
  }

  Known joined(Known a, Known b) {
    if (a.is_literal && b.is_literal) return known_.mul(a, b);
    if (a.id > b.id) std::swap(a, b);
    const auto product = [](double x, double y) {
      const bool is_clamped = std::abs(x) == largest_factor || std::abs(y) == largest_factor;
      return is_clamped ? std::clamp(x * y, -largest_factor, largest_factor) : x * y;
    };
    Known result = known_.apply(product, a, b);
    result.is_power_of_two = a.is_power_of_two && b.is_power_of_two;
    return result;
  }

  Graph& graph_;
  KnownTable& known_;
  std::unordered_map<NodeId, int> uses_;
  std::unordered_map<NodeId, NodeId> images_;
};

}  // namespace

std::vector<NodeId> merge_factors(Graph& graph, KnownTable& known, std::vector<NodeId> roots) {
  const FactorMerger merger(graph, known, roots);
  for (NodeId& root : roots) root = merger.image(root);
  return roots;
}

}  // namespace dgcc::dsl

#include "codegen/flux_forms.h"

#include <algorithm>
#include <map>
#include <optional>

#include "dsl/passes/contract.h"

namespace dgcc::codegen {
namespace {

using dsl::NodeId;
using dsl::Op;

struct Summand {
  NodeId node;
  bool is_negative;
};

struct Factors {
  NodeId chosen;
  NodeId other;
};

template <class Test>
std::optional<Factors> factors_of(const dsl::Graph& graph, NodeId id, Test is_chosen) {
  if (graph[id].op != Op::Mul) return {};
  const std::vector<NodeId>& pair = graph[id].operands;
  if (is_chosen(graph[pair[0]])) return Factors{pair[0], pair[1]};
  if (is_chosen(graph[pair[1]])) return Factors{pair[1], pair[0]};
  return {};
}

class SumChainer {
 public:
  SumChainer(dsl::Graph& graph, const std::vector<NodeId>& roots) : graph_(graph) {
    for (const NodeId id : graph.reachable(roots)) {
      for (const NodeId operand : graph[id].operands) ++uses_[operand];
    }
  }

  NodeId chained(NodeId sum) {
    std::vector<Summand> summands;
    split({sum, false}, 0, summands);
    // Both sides' pressures, say, are added once for all the entries of the normal.
    std::map<NodeId, std::vector<Summand>> by_normal;
    std::erase_if(summands, [&](const Summand& summand) {
      const auto factors = factors_of(graph_, summand.node, [](const dsl::Node& node) {
        return node.op == Op::Input && node.input == dsl::Input::Normal;
      });
      if (!factors || uses_[summand.node] > 1) return false;
      by_normal[factors->chosen].push_back({factors->other, summand.is_negative});
      return true;
    });
    std::vector<Summand> ordered;
    for (const auto& [normal, others] : by_normal) {
      ordered.push_back({graph_.mul(normal, total(others)), false});
    }
    ordered.insert(ordered.end(), summands.begin(), summands.end());
    return total(ordered);
  }

 private:
  /// A sum that is needed elsewhere stays whole, and so does a difference, which may be exact.
  void split(Summand summand, int depth, std::vector<Summand>& summands) {
    constexpr int most_depth = 3;
    const dsl::Node& node = graph_[summand.node];
    const bool is_sum = node.op == Op::Add || (node.op == Op::Sub && depth == 0);
    if (!is_sum || depth == most_depth || uses_[summand.node] > 1) {
      summands.push_back(summand);
      return;
    }
    split({node.operands[0], summand.is_negative}, depth + 1, summands);
    split({node.operands[1], summand.is_negative != (node.op == Op::Sub)}, depth + 1, summands);
  }

  NodeId total(const std::vector<Summand>& summands) {
    NodeId sum = graph_.constant(0);
    for (const auto& [node, is_negative] : summands) {
      sum = graph_.apply(is_negative ? Op::Sub : Op::Add, {sum, node});
    }
    return sum;
  }

  dsl::Graph& graph_;
  std::map<NodeId, int> uses_;
};

/// Takes out a constant factor that every component has.
FactoredFlux factored(const dsl::Graph& graph, const std::vector<NodeId>& components) {
  FactoredFlux flux;
  for (const NodeId component : components) {
    const auto factors =
        factors_of(graph, component, [](const dsl::Node& node) { return node.op == Op::Constant; });
    if (!factors || (!flux.roots.empty() && graph[factors->chosen].value != flux.factor)) {
      return {.roots = components};
    }
    flux.factor = graph[factors->chosen].value;
    flux.roots.push_back(factors->other);
  }
  return flux;
}

}  // namespace

std::vector<NodeId> reference_fluxes(dsl::Law& law) {
  law.graph.lift_limit();
  const std::vector<NodeId> metric = law.graph.inputs(dsl::Input::Gradient, law.dim * law.dim);
  std::vector<NodeId> fluxes;
  for (auto row = metric.begin(); row != metric.end(); row += law.dim) {
    const std::vector<NodeId> along = dsl::rows_dot(law.graph, law.weak.flux, {row, row + law.dim});
    fluxes.insert(fluxes.end(), along.begin(), along.end());
  }
  return fluxes;
}

FactoredFlux factored_riemann(dsl::Law& law) {
  law.graph.lift_limit();
  const std::vector<NodeId>& face = law.weak.face;
  FactoredFlux flux = factored(law.graph, {face.begin(), face.end() - 1});
  SumChainer chainer(law.graph, face);
  for (NodeId& root : flux.roots) root = chainer.chained(root);
  flux.roots.push_back(face.back());
  return flux;
}

}  // namespace dgcc::codegen

#include "codegen/placed_values.h"

#include <algorithm>
#include <set>

namespace dgcc::codegen {

std::vector<dsl::NodeId> placed_values(const dsl::Law& law) {
  using dsl::Input;
  using dsl::Op;
  const dsl::Graph& graph = law.graph;
  const auto is_costly = [&](dsl::NodeId id) {
    const Op op = graph[id].op;
    return op == Op::Pow || op == Op::Call || op == Op::Erf || reads_table(op) ||
           (op >= Op::Mod && op <= Op::Tanh);
  };
  std::vector<dsl::NodeId> placed;
  std::set<dsl::NodeId> needed(law.weak.source.begin(), law.weak.source.end());
  // A node's operands come before it, so each is reached after all that need it.
  while (!needed.empty()) {
    const dsl::NodeId id = needed.extract(std::prev(needed.end())).value();
    const dsl::Node& node = graph[id];
    const bool is_real = node.op < Op::True || node.op > Op::Not;
    if (!is_real || (graph.inputs_of({id}) & ~bit(Input::Param)) != bit(Input::Position)) {
      needed.insert(node.operands.begin(), node.operands.end());
    } else if (std::ranges::any_of(graph.dependents({id}, bit(Input::Position)), is_costly)) {
      placed.push_back(id);
      // They may take about as much memory as two states.
      if (std::ssize(placed) == 2 * law.components) break;
    }
  }
  return placed;
}

}  // namespace dgcc::codegen

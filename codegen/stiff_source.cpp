#include "codegen/stiff_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "codegen/law_source.h"
#include "codegen/point_function.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/sides.h"

namespace dgcc::codegen {
namespace {

/// The largest parts of `roots` that no unknown changes, which an iteration need not repeat.
std::vector<dsl::NodeId> parts_without(dsl::Graph& graph, const std::vector<int>& unknowns,
                                       const std::vector<dsl::NodeId>& roots) {
  std::set<dsl::NodeId> moving;
  for (const int c : unknowns) moving.insert(graph.input(dsl::Input::State, c));
  std::set<dsl::NodeId> fixed(roots.begin(), roots.end());
  for (const dsl::NodeId id : graph.reachable(roots)) {
    const std::vector<dsl::NodeId>& operands = graph[id].operands;
    const auto moves = [&](dsl::NodeId operand) { return moving.contains(operand); };
    // Only reals are handed over.
    if (!is_condition(graph[id].op) && std::ranges::none_of(operands, moves)) continue;
    if (std::ranges::any_of(operands, moves)) moving.insert(id);
    fixed.insert(operands.begin(), operands.end());
  }
  std::erase_if(fixed, [&](dsl::NodeId id) {
    return moving.contains(id) || graph[id].operands.empty() || is_condition(graph[id].op);
  });
  return {fixed.begin(), fixed.end()};
}

}  // namespace

std::string stiff_source(dsl::Law law) {
  law.graph.lift_limit();
  const std::vector<int>& unknowns = law.stiff.components;
  std::vector<dsl::NodeId> source;
  for (const int c : unknowns) source.push_back(law.weak.stiff_source[c]);
  const std::size_t count = unknowns.size();
  std::vector<dsl::NodeId> roots = source;
  roots.resize(count * (count + 1));
  for (std::size_t j = 0; j < count; ++j) {
    const auto column = dsl::differentiate(law.graph, source, dsl::Input::State, unknowns[j]);
    for (std::size_t i = 0; i < count; ++i) roots[(i + 1) * count + j] = column[i];
  }
  const std::vector<dsl::NodeId> fixed = parts_without(law.graph, unknowns, roots);
  const std::vector<int> bounded =
      dsl::indices_in(law.graph, values_of(law.positive), dsl::Input::State);
  const bool is_bounded = std::ranges::find_first_of(bounded, unknowns) != bounded.end();
  return fmt::format(
      "constexpr int unknowns = {};\nconstexpr int fixed_parts = {};\n"
      "constexpr bool positive_reads_unknowns = {};\n{}\nnamespace law {{\n\n"
      "DGCC_INLINE Values<fixed_parts> fixed_parts_of_source(const Inputs& in, const State& u) "
      "{{\n{}}}\n\n"
      "/// The source, and then its Jacobian row by row.\n"
      "DGCC_INLINE Values<unknowns * (unknowns + 1)> stiff_source_and_slopes(const Inputs& in, "
      "const State& u, const Values<fixed_parts>& placed) {{\n{}}}\n\n}}  // namespace law\n",
      count, fixed.size(), is_bounded, lookup("int", "component_of_unknown", unknowns),
      function_body(law, fixed, Arithmetic::Fast),
      function_body(law, roots, Arithmetic::Fast, "  ", fixed));
}

}  // namespace dgcc::codegen

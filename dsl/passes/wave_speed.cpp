#include "dsl/passes/wave_speed.h"

#include <algorithm>
#include <optional>

#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

/// Groups of components that all act on each other. The Jacobian is block triangular in them, so
/// its eigenvalues are those of the blocks.
std::vector<std::vector<int>> coupled_groups(const Graph& graph, const std::vector<NodeId>& matrix,
                                             int size) {
  std::vector<char> reaches;
  for (const NodeId entry : matrix) reaches.push_back(!graph.is_constant(entry, 0));
  for (int via = 0; via < size; ++via) {
    for (int i = 0; i < size * size; ++i) {
      reaches[i] |= reaches[i / size * size + via] & reaches[via * size + i % size];
    }
  }
  std::vector<std::vector<int>> groups;
  for (int i = 0; i < size; ++i) {
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& members) {
      return reaches[i * size + members[0]] && reaches[members[0] * size + i];
    });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(i);
  }
  return groups;
}

/// n real numbers lie within sqrt(n - 1) standard deviations of their mean (Samuelson's
/// inequality), and the traces of A and A^2 give both for the eigenvalues, in any units.
SpeedBounds bounds_of_group(Graph& graph, const std::vector<NodeId>& matrix, int size,
                            const std::vector<int>& group) {
  const auto entry = [&](int i, int j) { return matrix[i * size + j]; };
  const double n = static_cast<double>(group.size());
  NodeId trace = graph.constant(0);
  for (const int i : group) trace = graph.add(trace, entry(i, i));
  const NodeId mean = graph.mul(trace, graph.constant(1 / n));
  if (group.size() == 1) return {mean, mean, graph.apply(Op::Abs, {mean})};

  NodeId diagonal = graph.constant(0);
  NodeId pairs = diagonal;
  for (const int i : group) {
    const NodeId offset = graph.sub(entry(i, i), mean);
    diagonal = graph.add(diagonal, graph.mul(offset, offset));
    for (const int j : group) {
      if (j < i) pairs = graph.add(pairs, graph.sparse_mul(entry(i, j), entry(j, i)));
    }
  }
  const NodeId squares = graph.add(diagonal, graph.add(pairs, pairs));
  // Round-off can leave a sum of squares just below zero.
  const NodeId scaled = graph.apply(Op::Abs, {graph.mul(squares, graph.constant((n - 1) / n))});
  const NodeId spread = graph.apply(Op::Sqrt, {scaled});
  return {graph.sub(mean, spread), graph.add(mean, spread),
          graph.add(graph.apply(Op::Abs, {mean}), spread)};
}

/// What can be proved of a node as a function of the state.
enum class Curvature { Constant, Affine, Convex, Unknown };

bool is_nonnegative(const Node& node) {
  return node.op == Op::Abs || node.op == Op::Sqrt || (node.op == Op::Constant && node.value >= 0);
}

Curvature curvature_of(const Graph& graph, const Node& node, Curvature a, Curvature b) {
  const auto scaled = [&](Curvature of, NodeId factor) {
    return of <= Curvature::Affine || is_nonnegative(graph[factor]) ? of : Curvature::Unknown;
  };
  switch (node.op) {
    case Op::Add:
      return std::max(a, b);
    case Op::Sub:
    case Op::Neg:
      return b <= Curvature::Affine ? std::max(a, b) : Curvature::Unknown;
    case Op::Max:
      return std::max({a, b, Curvature::Convex});
    case Op::Abs:
      return a == Curvature::Affine ? Curvature::Convex : Curvature::Unknown;
    case Op::Div:
      return b == Curvature::Constant ? scaled(a, node.operands[1]) : Curvature::Unknown;
    case Op::Mul:
      if (a == Curvature::Constant) return scaled(b, node.operands[0]);
      if (b == Curvature::Constant) return scaled(a, node.operands[1]);
      return node.operands[0] == node.operands[1] && a == Curvature::Affine ? Curvature::Convex
                                                                            : Curvature::Unknown;
    default:
      return Curvature::Unknown;
  }
}

bool is_convex(const Graph& graph, NodeId root) {
  std::unordered_map<NodeId, Curvature> found;  // What is absent is Constant.
  for (const NodeId id : graph.dependents({root}, bit(Input::State))) {
    const Node& node = graph[id];
    found[id] = node.op == Op::Input ? Curvature::Affine
                                     : curvature_of(graph, node, found[node.operands.front()],
                                                    found[node.operands.back()]);
  }
  return found[root] != Curvature::Unknown;
}

int components_read(const Graph& graph, NodeId root) {
  int count = 0;
  for (const NodeId id : graph.dependents({root}, bit(Input::State))) {
    count += graph[id].op == Op::Input;
  }
  return count;
}

/// A scalar law's shock speed, which notices a peak too narrow for the samples. The margin in the
/// divisor keeps round-off out of it where the states are close.
NodeId chord_speed(Graph& graph, NodeId flux) {
  const NodeId left = graph.input(Input::State);
  const NodeId right = graph.input(Input::Outside);
  const auto abs = [&](NodeId a) { return graph.apply(Op::Abs, {a}); };
  const NodeId rise = abs(graph.sub(at_state(graph, {flux}, {right})[0], flux));
  const NodeId size = graph.apply(Op::Add, {abs(left), abs(right)});
  const NodeId margin =
      graph.apply(Op::Add, {graph.mul(size, graph.constant(1e-3)), graph.constant(1e-30)});
  return graph.div(rise, graph.add(abs(graph.sub(right, left)), margin));
}

}  // namespace

SpeedBounds derive_speeds(Graph& graph, const std::vector<NodeId>& matrix, int size) {
  std::optional<SpeedBounds> all;
  for (const std::vector<int>& group : coupled_groups(graph, matrix, size)) {
    const SpeedBounds own = bounds_of_group(graph, matrix, size, group);
    all = !all ? own
               : SpeedBounds{graph.apply(Op::Min, {all->slowest, own.slowest}),
                             graph.apply(Op::Max, {all->fastest, own.fastest}),
                             graph.apply(Op::Max, {all->largest, own.largest})};
  }
  return *all;
}

NodeId speed_between(Graph& graph, NodeId speed, const std::vector<NodeId>& normal_flux,
                     bool is_derived) {
  const int size = static_cast<int>(normal_flux.size());
  NodeId largest = graph.apply(Op::Max, {speed, at_outside(graph, {speed})[0]});
  if (is_convex(graph, speed)) return largest;

  const int pieces = components_read(graph, speed) == 1 ? 8 : is_derived ? 2 : 1;
  for (int k = 1; k < pieces; ++k) {
    const double share = static_cast<double>(k) / pieces;
    largest = graph.apply(Op::Max, {largest, on_path(graph, {speed}, share)[0]});
  }
  if (size > 1) return largest;
  const NodeId flux = with_coefficients(graph, normal_flux, 0.5)[0];
  return graph.apply(Op::Max, {largest, chord_speed(graph, flux)});
}

}  // namespace dgcc::dsl

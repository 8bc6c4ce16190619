#include "dsl/passes/differentiate.h"

#include <algorithm>
#include <numbers>

namespace dgcc::dsl {
namespace {

/// f'(a), for a node `f` of one operand `a`.
NodeId slope(Graph& g, Op op, NodeId f, NodeId a) {
  const NodeId zero = g.constant(0);
  const NodeId one = g.constant(1);
  const auto cosine_of_asin = [&] { return g.apply(Op::Sqrt, {g.sub(one, g.mul(a, a))}); };
  // clang-format off
  switch (op) {
    case Op::Neg: return g.constant(-1);
    case Op::Abs: return g.apply(Op::Sign, {a});
    // Taking 0 for the infinite slope at 0 gives u * sqrt(u) and u * norm(u) their true limits.
    case Op::Sqrt:
      return g.apply(Op::Select, {g.apply(Op::Equal, {a, zero}), zero, g.div(g.constant(0.5), f)});
    case Op::Exp: return f;
    case Op::Log: return g.div(one, a);
    case Op::Sin: return g.apply(Op::Cos, {a});
    case Op::Cos: return g.neg(g.apply(Op::Sin, {a}));
    case Op::Tan: return g.add(one, g.mul(f, f));
    case Op::Asin: return g.div(one, cosine_of_asin());
    case Op::Acos: return g.neg(g.div(one, cosine_of_asin()));
    case Op::Atan: return g.div(one, g.add(one, g.mul(a, a)));
    case Op::Sinh: return g.apply(Op::Cosh, {a});
    case Op::Cosh: return g.apply(Op::Sinh, {a});
    case Op::Tanh: return g.sub(one, g.mul(f, f));
    case Op::Erf: {
      const NodeId bell = g.apply(Op::Exp, {g.neg(g.mul(a, a))});
      return g.mul(g.constant(2 * std::numbers::inv_sqrtpi), bell);
    }
    default: return zero;
  }
  // clang-format on
}

/// p * dp + q * dq, built in a fixed order so that every C++ compiler gives the same graph.
NodeId combine(Graph& g, NodeId p, NodeId dp, NodeId q, NodeId dq) {
  const NodeId first = g.sparse_mul(p, dp);
  return g.add(first, g.sparse_mul(q, dq));
}

NodeId power_rate(Graph& g, NodeId f, NodeId a, NodeId b, NodeId da, NodeId db) {
  const NodeId by_base = g.mul(b, g.apply(Op::Pow, {a, g.sub(b, g.constant(1))}));
  const NodeId by_exponent = g.mul(f, g.apply(Op::Log, {a}));
  return combine(g, by_base, da, by_exponent, db);
}

/// The rate of `f`, from its operands' rates.
NodeId rate_of(Graph& g, NodeId f, const Node& node, const std::vector<NodeId>& rates) {
  const NodeId a = node.operands.front();
  const NodeId b = node.operands.back();
  const NodeId da = rates.front();
  const NodeId db = rates.back();
  // clang-format off
  switch (node.op) {
    case Op::Call: throw NoDerivative(node.index);
    case Op::Table: return g.sparse_mul(g.look_up(Op::TableSlope, node.index, a), da);
    case Op::Add: return g.add(da, db);
    case Op::Sub: return g.sub(da, db);
    case Op::Mul: return combine(g, b, da, a, db);
    case Op::Div: return g.sparse_div(g.sub(da, g.sparse_mul(f, db)), b);
    case Op::Pow: return power_rate(g, f, a, b, da, db);
    case Op::Min: return g.apply(Op::Select, {g.apply(Op::Less, {a, b}), da, db});
    case Op::Max: return g.apply(Op::Select, {g.apply(Op::Less, {a, b}), db, da});
    case Op::Mod: return g.sub(da, g.sparse_mul(g.apply(Op::Floor, {g.div(a, b)}), db));
    case Op::Atan2: {
      const NodeId turn = combine(g, b, da, g.neg(a), db);
      return g.sparse_div(turn, combine(g, a, a, b, b));
    }
    case Op::Select: return g.apply(Op::Select, {a, rates[1], db});
    default: return g.sparse_mul(slope(g, node.op, f, a), da);
  }
  // clang-format on
}

/// The nodes whose rates matter. What only steers a branch or a step has none.
std::vector<NodeId> smooth_part(const Graph& graph, const std::vector<NodeId>& roots,
                                Inputs moving) {
  const std::vector<NodeId> candidates = graph.dependents(roots, moving);
  std::vector<bool> needed(graph.size());
  for (const NodeId root : roots) needed[root] = true;
  std::vector<NodeId> part;
  for (auto id = candidates.rbegin(); id != candidates.rend(); ++id) {
    const Op op = graph[*id].op;
    const bool is_step = op == Op::Sign || op == Op::Floor || op == Op::Scramble ||
                         op == Op::TableSlope || (op >= Op::True && op <= Op::Not);
    if (!needed[*id] || is_step) continue;
    part.push_back(*id);
    for (const NodeId operand : graph[*id].operands) needed[operand] = true;
  }
  return {part.rbegin(), part.rend()};
}

}  // namespace

std::vector<NodeId> differentiate(Graph& graph, const std::vector<NodeId>& roots,
                                  const Substitution& rates) {
  Inputs moving = 0;
  for (const auto& entry : rates) moving |= bit(entry.first);

  const NodeId zero = graph.constant(0);
  std::unordered_map<NodeId, NodeId> found;
  const auto rates_of = [&](std::vector<NodeId> ids) {
    for (NodeId& id : ids) id = found.contains(id) ? found[id] : zero;
    return ids;
  };
  for (const NodeId id : smooth_part(graph, roots, moving)) {
    const Node node = graph[id];
    if (node.op == Op::Input) {
      const std::vector<NodeId>& given = rates.at(node.input);
      if (node.index < given.size()) found[id] = given[node.index];
      continue;
    }
    const std::vector<NodeId> operand_rates = rates_of(node.operands);
    const auto moves = [&](NodeId rate) { return !graph.is_constant(rate, 0); };
    if (std::any_of(operand_rates.begin(), operand_rates.end(), moves)) {
      found[id] = rate_of(graph, id, node, operand_rates);
    }
  }
  return rates_of(roots);
}

std::vector<NodeId> differentiate(Graph& graph, const std::vector<NodeId>& roots, Input input,
                                  int index) {
  std::vector<NodeId> rates(index, graph.constant(0));
  rates.push_back(graph.constant(1));
  return differentiate(graph, roots, {{input, rates}});
}

std::vector<NodeId> jacobian(Graph& graph, const std::vector<NodeId>& roots) {
  const int size = static_cast<int>(roots.size());
  std::vector<NodeId> matrix(size * size);
  for (int column = 0; column < size; ++column) {
    const std::vector<NodeId> entries = differentiate(graph, roots, Input::State, column);
    for (int row = 0; row < size; ++row) matrix[row * size + column] = entries[row];
  }
  return matrix;
}

}  // namespace dgcc::dsl

#include "dsl/passes/fold.h"

#include <cmath>

#include "dsl/evaluate.h"

namespace dgcc::dsl {
namespace {

using Folded = std::optional<NodeId>;

std::optional<double> known(const Graph& graph, NodeId id) {
  const Node& node = graph[id];
  if (node.op == Op::Constant) return node.value;
  if (node.op == Op::True || node.op == Op::False) return node.op == Op::True;
  return {};
}

/// The `a` of a node that is `op(a)`.
Folded under(const Graph& graph, Op op, NodeId id) {
  return graph[id].op == op ? Folded(graph[id].operands[0]) : std::nullopt;
}

Folded fold_constants(Graph& graph, Op op, const std::vector<NodeId>& operands) {
  double values[3] = {};
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const auto value = known(graph, operands[i]);
    if (!value) return {};
    values[i] = *value;
  }
  const double result = evaluate(op, values);
  return op >= Op::True && op <= Op::Not ? graph.boolean(result != 0) : graph.constant(result);
}

Folded fold_add(Graph& graph, NodeId a, NodeId b) {
  if (graph.is_constant(b, 0)) return a;
  if (const auto negated = under(graph, Op::Neg, b)) return graph.sub(a, *negated);
  return {};
}

Folded fold_sub(Graph& graph, NodeId a, NodeId b) {
  if (graph.is_constant(b, 0)) return a;
  if (graph.is_constant(a, 0)) return graph.neg(b);
  if (const auto negated = under(graph, Op::Neg, b)) return graph.add(a, *negated);
  return {};
}

/// Signs move outwards, where a sum absorbs them.
Folded fold_mul(Graph& graph, NodeId a, NodeId b) {
  if (graph.is_constant(b, 1)) return a;
  if (graph.is_constant(b, -1)) return graph.neg(a);
  if (const auto negated = under(graph, Op::Neg, b)) return graph.neg(graph.mul(a, *negated));
  return {};
}

bool has_exact_reciprocal(double value) {
  int exponent = 0;
  // The reciprocal must be exact in single precision too.
  return std::abs(std::frexp(value, &exponent)) == 0.5 && std::abs(exponent) < 100;
}

Folded fold_div(Graph& graph, NodeId a, NodeId b) {
  if (const auto divisor = known(graph, b); divisor && has_exact_reciprocal(*divisor)) {
    return graph.mul(a, graph.constant(1 / *divisor));
  }
  if (const auto negated = under(graph, Op::Neg, a)) return graph.neg(graph.div(*negated, b));
  if (const auto negated = under(graph, Op::Neg, b)) return graph.neg(graph.div(a, *negated));
  return {};
}

NodeId whole_power(Graph& graph, NodeId base, int exponent) {
  if (exponent == 0) return graph.constant(1);
  const NodeId half = whole_power(graph, base, exponent / 2);
  const NodeId square = graph.mul(half, half);
  return exponent % 2 == 1 ? graph.mul(square, base) : square;
}

/// Small multiples of one half become products and a square root.
Folded fold_pow(Graph& graph, NodeId base, NodeId exponent) {
  constexpr double largest = 16;
  const auto value = known(graph, exponent);
  if (!value || std::abs(*value) > largest || 2 * *value != std::floor(2 * *value)) return {};
  const int halves = static_cast<int>(2 * std::abs(*value));
  NodeId power = whole_power(graph, base, halves / 2);
  if (halves % 2 == 1) power = graph.mul(power, graph.apply(Op::Sqrt, {base}));
  return *value < 0 ? graph.div(graph.constant(1), power) : power;
}

Folded fold_abs(Graph& graph, NodeId a) {
  if (graph[a].op == Op::Abs || graph[a].op == Op::Sqrt) return a;
  if (const auto negated = under(graph, Op::Neg, a)) return graph.apply(Op::Abs, {*negated});
  return {};
}

Folded fold_and(Graph& graph, NodeId a, NodeId b) {
  if (const auto value = known(graph, b)) return *value != 0 ? a : b;
  return {};
}

Folded fold_or(Graph& graph, NodeId a, NodeId b) {
  if (const auto value = known(graph, b)) return *value != 0 ? b : a;
  return {};
}

Folded fold_select(const Graph& graph, NodeId condition, NodeId a, NodeId b) {
  if (const auto value = known(graph, condition)) return *value != 0 ? a : b;
  return a == b ? Folded(a) : std::nullopt;
}

}  // namespace

Folded fold(Graph& graph, Op op, const std::vector<NodeId>& operands) {
  if (operands.empty()) return {};
  if (const auto constant = fold_constants(graph, op, operands)) return constant;

  const NodeId a = operands.front();
  const NodeId b = operands.back();
  const auto either_way = [&](auto rule) {
    const Folded folded = rule(graph, a, b);
    return folded ? folded : rule(graph, b, a);
  };
  // clang-format off
  switch (op) {
    case Op::Add: return either_way(fold_add);
    case Op::Sub: return fold_sub(graph, a, b);
    case Op::Mul: return either_way(fold_mul);
    case Op::Div: return fold_div(graph, a, b);
    case Op::Pow: return fold_pow(graph, a, b);
    case Op::Abs: return fold_abs(graph, a);
    case Op::Neg: case Op::Not: return under(graph, op, a);
    case Op::Min: case Op::Max: return a == b ? Folded(a) : std::nullopt;
    case Op::And: return either_way(fold_and);
    case Op::Or: return either_way(fold_or);
    case Op::Select: return fold_select(graph, a, operands[1], b);
    default: return {};
  }
  // clang-format on
}

}  // namespace dgcc::dsl

#include "dsl/passes/contract.h"

#include <optional>

namespace dgcc::dsl {
namespace {

/// Real fluxes need few levels of either kind, and the bound keeps the search small.
constexpr int levels = 4;

struct Term {
  NodeId node;
  bool is_negative;
  int axis;
};

struct Factor {
  Op op;  ///< Mul or Div.
  NodeId node;
};

void split_sum(const Graph& graph, Term term, int depth, std::vector<Term>& terms) {
  const Node& node = graph[term.node];
  if (graph.is_constant(term.node, 0)) return;
  if (node.op == Op::Neg) {
    split_sum(graph, {node.operands[0], !term.is_negative, term.axis}, depth, terms);
  } else if (depth > 0 && (node.op == Op::Add || node.op == Op::Sub)) {
    const bool second_is_negative = term.is_negative != (node.op == Op::Sub);
    split_sum(graph, {node.operands[0], term.is_negative, term.axis}, depth - 1, terms);
    split_sum(graph, {node.operands[1], second_is_negative, term.axis}, depth - 1, terms);
  } else {
    terms.push_back(term);
  }
}

/// What is left of a term without a factor, if it has it.
std::optional<NodeId> cofactor(const Graph& graph, NodeId term, Factor factor) {
  const Node& node = graph[term];
  if (node.op != factor.op) return {};
  if (node.operands[1] == factor.node) return node.operands[0];
  if (node.op == Op::Mul && node.operands[0] == factor.node) return node.operands[1];
  return {};
}

/// A factor that a term of every axis has.
std::optional<Factor> shared_factor(const Graph& graph, const std::vector<Term>& terms, int dim) {
  for (const Term& term : terms) {
    for (const NodeId operand : graph[term.node].operands) {
      const Factor factor{graph[term.node].op == Op::Div ? Op::Div : Op::Mul, operand};
      unsigned axes = 0;
      for (const Term& other : terms) {
        if (cofactor(graph, other.node, factor)) axes |= 1U << other.axis;
      }
      if (axes + 1 == 1U << dim) return factor;
    }
  }
  return {};
}

NodeId contract(Graph& graph, const std::vector<NodeId>& vector,
                const std::vector<NodeId>& direction, int depth) {
  const int dim = static_cast<int>(vector.size());
  if (vector == direction && direction == graph.inputs(Input::Normal, dim))
    return graph.constant(1);

  std::vector<Term> terms;
  for (int axis = 0; axis < dim; ++axis)
    split_sum(graph, {vector[axis], false, axis}, levels, terms);
  const auto factor = dim > 1 && depth > 0 ? shared_factor(graph, terms, dim) : std::nullopt;
  if (!factor) {
    NodeId sum = graph.constant(0);
    for (int axis = 0; axis < dim; ++axis) {
      sum = graph.add(sum, graph.sparse_mul(vector[axis], direction[axis]));
    }
    return sum;
  }

  // The first term's sign stays outside, so that `a * v` and `-b * v` share `dot(v, normal)`.
  std::optional<bool> is_negative;
  std::vector<NodeId> inner(dim, graph.constant(0));
  std::vector<NodeId> rest = inner;
  for (const Term& term : terms) {
    if (const auto left = cofactor(graph, term.node, *factor)) {
      if (!is_negative) is_negative = term.is_negative;
      const Op op = term.is_negative == *is_negative ? Op::Add : Op::Sub;
      inner[term.axis] = graph.apply(op, {inner[term.axis], *left});
    } else {
      rest[term.axis] =
          graph.apply(term.is_negative ? Op::Sub : Op::Add, {rest[term.axis], term.node});
    }
  }
  const NodeId factored =
      graph.apply(factor->op, {contract(graph, inner, direction, depth - 1), factor->node});
  return graph.apply(*is_negative ? Op::Sub : Op::Add,
                     {contract(graph, rest, direction, depth - 1), factored});
}

}  // namespace

NodeId dot_normal(Graph& graph, const std::vector<NodeId>& vector) {
  return contract(graph, vector, graph.inputs(Input::Normal, static_cast<int>(vector.size())),
                  levels);
}

std::vector<NodeId> rows_dot_normal(Graph& graph, const std::vector<NodeId>& matrix, int dim) {
  return rows_dot(graph, matrix, graph.inputs(Input::Normal, dim));
}

std::vector<NodeId> rows_dot(Graph& graph, const std::vector<NodeId>& matrix,
                             const std::vector<NodeId>& direction) {
  const auto dim = std::ssize(direction);
  std::vector<NodeId> products;
  for (auto row = matrix.begin(); row != matrix.end(); row += dim) {
    products.push_back(contract(graph, {row, row + dim}, direction, levels));
  }
  return products;
}

}  // namespace dgcc::dsl

#include "dsl/lower/algebra.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace dgcc::dsl {
namespace {

using ShapeKind = Shape::Kind;

constexpr std::string_view boolean_hint = "; write 'if ... then 1 else 0' for a number";

}  // namespace

Mismatch Algebra::mismatch(std::string_view verb, const Value& a, const Value& b,
                           std::string_view hint) const {
  if (a.is(ShapeKind::Boolean) || b.is(ShapeKind::Boolean)) hint = boolean_hint;
  return Mismatch(
      fmt::format("cannot {} {} and {}{}", verb, describe(a.shape), describe(b.shape), hint));
}

Value Algebra::number(double value) { return {{}, {graph.constant(value)}, value == 0}; }

Value Algebra::spatial(Input input) {
  Value vector{{ShapeKind::Vector, 3, 1, true}, graph.inputs(input, dim)};
  vector.entries.resize(3, graph.constant(0));
  return vector;
}

Value Algebra::identity() {
  Value matrix{{ShapeKind::Matrix, 3, 3, true, true}};
  for (int i = 0; i < 9; ++i) matrix.entries.push_back(graph.constant(i % 4 == 0));
  return matrix;
}

Value Algebra::list(std::vector<Value> entries) {
  if (entries.empty()) throw Mismatch("a vector needs at least one entry");
  const int count = static_cast<int>(entries.size());
  if (std::ranges::all_of(entries, [&](const Value& v) { return is_scalar(v.shape); })) {
    Value vector{Shape::vector(count)};
    for (const Value& entry : entries) vector.entries.push_back(entry.entries[0]);
    return vector;
  }
  Value row = entries[0];
  for (Value other : entries) {
    if (!unify(row, other)) throw mismatch("make one list of", row, other);
  }
  if (!row.is(ShapeKind::Vector)) {
    throw Mismatch(
        fmt::format("a list holds reals or vectors, but this holds {}", describe(row.shape)));
  }
  Value matrix{{ShapeKind::Matrix, count, row.shape.rows, false, row.shape.free_rows}};
  limit(matrix.shape);
  for (const Value& entry : entries) {
    const Value fitted = require(entry, row.shape, "each row");
    matrix.entries.insert(matrix.entries.end(), fitted.entries.begin(), fitted.entries.end());
  }
  return matrix;
}

Value Algebra::entry(const Value& array, double index) {
  const Shape& shape = array.shape;
  if (array.is_zero) return array;
  if (array.is(ShapeKind::State)) throw Mismatch("a state's parts are taken by name, as in S.name");
  if (array.is(ShapeKind::Boolean) || (array.is(ShapeKind::Real) && dim > 1)) {
    throw Mismatch(fmt::format("{} has no entries", describe(shape)));
  }
  if (!(index >= 0 && index < shape.rows) || index != std::floor(index)) {
    throw Mismatch(fmt::format("{} has no entry {}: they count from 0 to {}", describe(shape),
                               index, settled(shape).rows - 1));
  }
  const auto first = array.entries.begin() + static_cast<int>(index) * shape.columns;
  if (!array.is(ShapeKind::Matrix)) return Value::real(*first);
  return {{ShapeKind::Vector, shape.columns, 1, shape.free_columns},
          {first, first + shape.columns}};
}

Value Algebra::unary(std::string_view symbol, const Value& a) {
  if (symbol == "not") {
    return Value::boolean(graph.apply(Op::Not, {require_boolean(a, "the operand of 'not'")}));
  }
  Value negated = each(Op::Neg, symbol, a);
  negated.is_zero = a.is_zero;
  return symbol == "+" ? a : negated;
}

Value Algebra::binary(std::string_view symbol, const Value& a, const Value& b) {
  if (symbol == "+" || symbol == "-") return add(symbol == "+" ? Op::Add : Op::Sub, a, b);
  if (symbol == "*") return multiply(a, b);
  if (symbol == "/") return divide(a, b);
  if (symbol == "^") {
    if (!is_scalar(a.shape) || !is_scalar(b.shape)) {
      throw mismatch("make a power of", a, b, "; a vector's square is dot(v, v)");
    }
    return Value::real(graph.apply(Op::Pow, {a.entries[0], b.entries[0]}));
  }
  if (symbol != "and" && symbol != "or") return compare(symbol, a, b);
  const std::string what = fmt::format("each side of '{}'", symbol);
  return Value::boolean(graph.apply(symbol == "and" ? Op::And : Op::Or,
                                    {require_boolean(a, what), require_boolean(b, what)}));
}

Value Algebra::zip(Op op, Value a, const Value& b) {
  for (std::size_t i = 0; i < a.entries.size(); ++i) {
    a.entries[i] = graph.apply(op, {a.entries[i], b.entries[i]});
  }
  return a;
}

Value Algebra::add(Op op, Value a, Value b) {
  if (a.is(ShapeKind::Boolean) || !unify(a, b)) {
    const bool needs_identity = (a.is(ShapeKind::Matrix) && b.is(ShapeKind::Real)) ||
                                (a.is(ShapeKind::Real) && b.is(ShapeKind::Matrix));
    throw mismatch(op == Op::Add ? "add" : "subtract", a, b,
                   needs_identity ? "; multiply the real by I" : "");
  }
  return zip(op, std::move(a), b);
}

Value Algebra::multiply(const Value& a, const Value& b) {
  if (a.is(ShapeKind::Boolean) || b.is(ShapeKind::Boolean)) throw mismatch("multiply", a, b);
  if (auto product = matrix_product(a, b)) return *std::move(product);
  const bool has_real = a.is(ShapeKind::Real) || b.is(ShapeKind::Real);
  if (is_scalar(a.shape) && is_scalar(b.shape) && (!has_real || a.shape.kind == b.shape.kind)) {
    return {{}, {graph.mul(a.entries[0], b.entries[0])}, a.is_zero || b.is_zero};
  }
  const bool scales_b = has_real ? a.is(ShapeKind::Real) : is_scalar(a.shape);
  const Value& factor = scales_b ? a : b;
  if (!is_scalar(factor.shape)) {
    const bool are_vectors = a.is(ShapeKind::Vector) && b.is(ShapeKind::Vector);
    throw mismatch("multiply", a, b, are_vectors ? "; write dot(a, b) or outer(a, b)" : "");
  }
  Value scaled = scales_b ? b : a;
  for (NodeId& entry : scaled.entries) entry = graph.sparse_mul(factor.entries[0], entry);
  return scaled;
}

Value Algebra::divide(Value a, const Value& b) {
  if (a.is(ShapeKind::Boolean) || !is_scalar(b.shape)) {
    throw Mismatch(fmt::format("cannot divide {} by {}", describe(a.shape), describe(b.shape)));
  }
  for (NodeId& entry : a.entries) {
    entry = a.entries.size() == 1 ? graph.div(entry, b.entries[0])
                                  : graph.sparse_div(entry, b.entries[0]);
  }
  return a;
}

Value Algebra::compare(std::string_view symbol, const Value& a, const Value& b) {
  const NodeId p = a.entries[0];
  const NodeId q = b.entries[0];
  if (a.is(ShapeKind::Boolean) && b.is(ShapeKind::Boolean) && (symbol == "==" || symbol == "!=")) {
    const Value same = select(p, b, unary("not", b));
    return symbol == "==" ? same : unary("not", same);
  }
  if (!is_scalar(a.shape) || !is_scalar(b.shape)) {
    throw mismatch("compare", a, b, "; compare their entries, or a norm");
  }
  const Op op = symbol == "=="       ? Op::Equal
                : symbol == "!="     ? Op::NotEqual
                : symbol.size() == 2 ? Op::LessEqual
                                     : Op::Less;
  return Value::boolean(symbol[0] == '>' ? graph.apply(op, {q, p}) : graph.apply(op, {p, q}));
}

Value Algebra::select(NodeId condition, Value a, Value b) {
  if (!unify(a, b)) {
    throw Mismatch(fmt::format("the branches of 'if' differ: one is {}, and the other {}",
                               describe(a.shape), describe(b.shape)));
  }
  if (a.is(ShapeKind::Boolean)) {
    const NodeId otherwise =
        graph.apply(Op::And, {graph.apply(Op::Not, {condition}), b.entries[0]});
    return Value::boolean(
        graph.apply(Op::Or, {graph.apply(Op::And, {condition, a.entries[0]}), otherwise}));
  }
  for (std::size_t i = 0; i < a.entries.size(); ++i) {
    a.entries[i] = graph.apply(Op::Select, {condition, a.entries[i], b.entries[i]});
  }
  return a;
}

Value Algebra::each(Op op, std::string_view name, Value a) {
  if (a.is(ShapeKind::Boolean)) {
    throw Mismatch(fmt::format("cannot apply '{}' to a boolean{}", name, boolean_hint));
  }
  for (NodeId& entry : a.entries) entry = graph.apply(op, {entry});
  a.is_zero = false;
  return a;
}

Value Algebra::each(Op op, std::string_view name, Value a, Value b) {
  const auto spread = [](const Value& real, const Shape& shape) {
    return Value{shape, std::vector<NodeId>(shape.size(), real.entries[0])};
  };
  const bool has_boolean = a.is(ShapeKind::Boolean) || b.is(ShapeKind::Boolean);
  if (!has_boolean && a.is(ShapeKind::Real)) a = spread(a, b.shape);
  if (!has_boolean && b.is(ShapeKind::Real)) b = spread(b, a.shape);
  if (has_boolean || !unify(a, b)) throw mismatch(fmt::format("apply '{}' to", name), a, b);
  return zip(op, std::move(a), b);
}

}  // namespace dgcc::dsl

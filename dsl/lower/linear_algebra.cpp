#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/algebra.h"
#include "dsl/passes/contract.h"

namespace dgcc::dsl {
namespace {

using ShapeKind = Shape::Kind;

Shape transposed(const Shape& s) {
  return {s.kind, s.columns, s.rows, s.free_columns, s.free_rows};
}

Value transposed(const Value& a) {
  Value result{transposed(a.shape)};
  for (int column = 0; column < a.shape.columns; ++column) {
    for (int row = 0; row < a.shape.rows; ++row) result.entries.push_back(a.at(row, column));
  }
  return result;
}

std::vector<NodeId> row_of(const Value& a, int row, int size) {
  const auto first = a.entries.begin() + row * a.shape.columns;
  return {first, first + size};
}

NodeId determinant_of(Graph& graph, const Value& square);

NodeId cofactor_of(Graph& graph, const Value& square, int row, int column) {
  const int size = square.shape.rows;
  Value rest{Shape::matrix(size - 1, size - 1)};
  for (int i = 0; i < size * size; ++i) {
    if (i / size != row && i % size != column) rest.entries.push_back(square.entries[i]);
  }
  const NodeId minor = determinant_of(graph, rest);
  return (row + column) % 2 == 0 ? minor : graph.neg(minor);
}

NodeId determinant_of(Graph& graph, const Value& square) {
  // Cofactors need no branches, but their count grows as a factorial.
  if (square.shape.rows > 4) {
    throw Mismatch("'det' and 'inverse' take matrices up to 4x4; work on this one's blocks");
  }
  NodeId sum = graph.constant(square.entries.empty() ? 1 : 0);
  for (int column = 0; column < square.shape.columns; ++column) {
    const NodeId cofactor = cofactor_of(graph, square, 0, column);
    sum = graph.add(sum, graph.sparse_mul(square.at(0, column), cofactor));
  }
  return sum;
}

}  // namespace

NodeId Algebra::inner_product(std::vector<NodeId> a, std::vector<NodeId> b) {
  std::vector<NodeId> normal = spatial(Input::Normal).entries;
  normal.resize(std::max<std::size_t>(a.size(), dim), graph.constant(0));
  if (a == normal) std::swap(a, b);
  if (b == normal) return dot_normal(graph, {a.begin(), a.begin() + dim});

  NodeId sum = graph.constant(0);
  for (std::size_t i = 0; i < a.size(); ++i) sum = graph.add(sum, graph.sparse_mul(a[i], b[i]));
  return sum;
}

/// A matrix times a matrix or a vector, or a vector times a matrix, where their sizes agree.
std::optional<Value> Algebra::matrix_product(const Value& a, const Value& b) {
  const bool has_vector = a.is(ShapeKind::Vector) || b.is(ShapeKind::Vector);
  if (a.is(ShapeKind::Matrix) + b.is(ShapeKind::Matrix) + has_vector != 2) return {};
  // Both with the shared index running along their rows.
  const Value left = a.is(ShapeKind::Vector) ? transposed(a) : a;
  const Value right = transposed(b);
  Shape p = left.shape;
  Shape q = right.shape;
  const int size = !p.free_columns ? p.columns : !q.free_columns ? q.columns : dim;
  const auto agrees = [&](const Shape& s) {
    return s.free_columns ? size <= 3 : size == s.columns;
  };
  if (!agrees(p) || !agrees(q)) return {};
  // A matrix that is free both ways, like I, stays square.
  if (p.free_rows && p.free_columns && !q.free_columns) p = Shape::matrix(size, size);
  if (q.free_rows && q.free_columns && !p.free_columns) q = Shape::matrix(size, size);

  Value product{{ShapeKind::Matrix, p.rows, q.rows, p.free_rows, q.free_rows}};
  limit(product.shape);
  for (int row = 0; row < p.rows; ++row) {
    for (int column = 0; column < q.rows; ++column) {
      product.entries.push_back(
          inner_product(row_of(left, row, size), row_of(right, column, size)));
    }
  }
  if (a.is(ShapeKind::Vector)) product.shape = transposed(product.shape);
  if (has_vector) product.shape.kind = ShapeKind::Vector;
  return product;
}

Value Algebra::as_vector(const Value& a, std::string_view function) const {
  if (a.is(ShapeKind::Vector)) return a;
  if (a.is_zero) return *fit(a, {ShapeKind::Vector, 3, 1, true});
  if (dim == 1 && is_scalar(a.shape)) return *fit(a, Shape::vector(1));
  throw Mismatch(
      fmt::format("'{}' takes vectors, but this is given {}", function, describe(a.shape)));
}

Value Algebra::dot(Value a, Value b) {
  if (a.is(ShapeKind::Matrix) != b.is(ShapeKind::Matrix)) {
    if (auto product = matrix_product(a, b)) return *std::move(product);
  }
  if (a.is(ShapeKind::Boolean) || !unify(a, b) ||
      (a.is(ShapeKind::Matrix) && !is_scalar(a.shape))) {
    throw mismatch("take the dot product of", a, b);
  }
  return Value::real(inner_product(settled(a).entries, settled(b).entries));
}

Value Algebra::outer(const Value& a, const Value& b) {
  // A matrix counts entry by entry, which gives the flux of one that is carried along.
  const Value p = a.is(ShapeKind::Matrix)
                      ? Value{Shape::vector(settled(a.shape).size()), settled(a).entries}
                      : as_vector(a, "outer");
  const Value q = as_vector(b, "outer");
  Value matrix{
      {ShapeKind::Matrix, p.shape.rows, q.shape.rows, p.shape.free_rows, q.shape.free_rows}};
  limit(matrix.shape);
  for (const NodeId row : p.entries) {
    for (const NodeId column : q.entries) matrix.entries.push_back(graph.sparse_mul(row, column));
  }
  return matrix;
}

Value Algebra::cross(Value a, Value b) {
  if (!unify(a, b) || !a.is(ShapeKind::Vector) || a.shape.rows < 2 || a.shape.rows > 3) {
    throw mismatch("take the cross product of", a, b, "; it needs two vectors of 3, or of 2");
  }
  const auto area = [&](int i, int j) {
    const NodeId forward = graph.sparse_mul(a.entries[i], b.entries[j]);
    return graph.sub(forward, graph.sparse_mul(a.entries[j], b.entries[i]));
  };
  if (settled(a.shape).rows == 2) return Value::real(area(0, 1));
  return {Shape::vector(3), {area(1, 2), area(2, 0), area(0, 1)}};
}

Value Algebra::norm(const Value& a) {
  if (a.is(ShapeKind::Boolean)) throw Mismatch("a boolean has no norm");
  const std::vector<NodeId> entries = settled(a).entries;
  if (entries.size() == 1) return Value::real(graph.apply(Op::Abs, entries));
  return Value::real(graph.apply(Op::Sqrt, {inner_product(entries, entries)}));
}

Value Algebra::transpose(const Value& a) {
  if (a.is(ShapeKind::Matrix)) return transposed(a);
  if (a.is_zero || (dim == 1 && is_scalar(a.shape))) return a;
  throw Mismatch(
      fmt::format("'transpose' takes a matrix, but this is given {}", describe(a.shape)));
}

Value Algebra::as_square(const Value& a, std::string_view function) const {
  const int size = a.shape.free_rows ? settled(a.shape).columns : a.shape.rows;
  const auto square = fit(a, Shape::matrix(size, size));
  if (!square) {
    throw Mismatch(fmt::format("'{}' takes a square matrix, but this is given {}", function,
                               describe(a.shape)));
  }
  return *square;
}

Value Algebra::trace(const Value& a) {
  const Value square = as_square(a, "trace");
  NodeId total = graph.constant(0);
  for (int i = 0; i < square.shape.rows; ++i) total = graph.add(total, square.at(i, i));
  return Value::real(total);
}

Value Algebra::sum(const Value& a) {
  if (a.is(ShapeKind::Boolean)) throw Mismatch("a boolean has no entries to sum");
  NodeId total = graph.constant(0);
  for (const NodeId entry : settled(a).entries) total = graph.add(total, entry);
  return Value::real(total);
}

Value Algebra::det(const Value& a) {
  return Value::real(determinant_of(graph, as_square(a, "det")));
}

Value Algebra::inverse(const Value& a) {
  const Value square = as_square(a, "inverse");
  const NodeId determinant = determinant_of(graph, square);
  const int size = square.shape.rows;
  Value result{square.shape};
  for (int i = 0; i < size * size; ++i) {
    const NodeId cofactor = cofactor_of(graph, square, i % size, i / size);
    result.entries.push_back(graph.sparse_div(cofactor, determinant));
  }
  return result;
}

}  // namespace dgcc::dsl

#include "dsl/lower/shapes.h"

#include <fmt/core.h>

#include "dsl/limits.h"

namespace dgcc::dsl {
namespace {

using ShapeKind = Shape::Kind;

bool is_array(const Shape& shape) {
  return shape.kind == ShapeKind::Vector || shape.kind == ShapeKind::Matrix;
}

bool extent_fits(int size, bool is_free, int target) {
  return size == target || (is_free && target < size);
}

}  // namespace

Shape Shapes::settled(Shape shape) const {
  return {shape.kind, shape.free_rows ? dim : shape.rows, shape.free_columns ? dim : shape.columns};
}

std::string Shapes::describe(const Shape& shape) const {
  if (shape.kind == ShapeKind::Diffusive) return "a boundary's condition";
  const Shape plain = settled(shape);
  if (plain.kind == ShapeKind::Vector) return fmt::format("a vector of {}", plain.rows);
  if (plain.kind == ShapeKind::Matrix)
    return fmt::format("a {}x{} matrix", plain.rows, plain.columns);
  return plain.kind == ShapeKind::Real    ? "a real"
         : plain.kind == ShapeKind::State ? "a state"
                                          : "a boolean";
}

void Shapes::limit(const Shape& shape) const {
  if (shape.size() <= limits::entries) return;
  throw Mismatch(
      fmt::format("{} is too large: the limit is {} entries", describe(shape), limits::entries));
}

bool Shapes::is_scalar(const Shape& shape) const {
  return shape.kind != ShapeKind::Boolean && settled(shape).size() == 1 &&
         (dim == 1 || !is_array(shape));
}

std::optional<Value> Shapes::fit(const Value& value, const Shape& target) const {
  const Shape& own = value.shape;
  if (value.is_zero && target.kind != ShapeKind::Boolean) {
    return Value{target, std::vector<NodeId>(target.size(), value.entries[0])};
  }
  if (is_scalar(own) && is_scalar(target) && target.size() == 1) {
    return Value{target, {value.entries[0]}};
  }
  // In 1D a vector and a matrix of one column stand for each other.
  const bool kinds_fit = own.kind == target.kind || (dim == 1 && is_array(own) && is_array(target));
  if (!kinds_fit || !extent_fits(own.rows, own.free_rows, target.rows) ||
      !extent_fits(own.columns, own.free_columns, target.columns)) {
    return {};
  }
  Value fitted{target};
  for (int row = 0; row < target.rows; ++row) {
    for (int column = 0; column < target.columns; ++column) {
      fitted.entries.push_back(value.at(row, column));
    }
  }
  return fitted;
}

Value Shapes::require(const Value& value, const Shape& target, std::string_view what) const {
  if (auto fitted = fit(value, target)) return *std::move(fitted);
  const char* hint = value.is(ShapeKind::Boolean) ? "; write 'if ... then 1 else 0' for a number"
                     : target.kind == ShapeKind::Boolean ? "; compare it, as in 'a > 0'"
                                                         : "";
  throw Mismatch(fmt::format("{} must be {}, but this is {}{}", what, describe(target),
                             describe(value.shape), hint));
}

NodeId Shapes::require_real(const Value& value, std::string_view what) const {
  return require(value, {ShapeKind::Real}, what).entries[0];
}

NodeId Shapes::require_boolean(const Value& value, std::string_view what) const {
  return require(value, {ShapeKind::Boolean}, what).entries[0];
}

Shape Shapes::common(const Value& a, const Value& b) const {
  if (a.is_zero || b.is_zero) return a.is_zero ? b.shape : a.shape;
  const Shape& p = a.shape;
  const Shape& q = b.shape;
  if (p.kind != q.kind && is_scalar(p) && is_scalar(q)) return {ShapeKind::Real};
  return {p.kind, p.free_rows ? q.rows : p.rows, p.free_columns ? q.columns : p.columns,
          p.free_rows && q.free_rows, p.free_columns && q.free_columns};
}

bool Shapes::unify(Value& a, Value& b) const {
  const Shape shape = common(a, b);
  auto first = fit(a, shape);
  auto second = fit(b, shape);
  if (!first || !second) return false;
  a = *std::move(first);
  b = *std::move(second);
  return true;
}

}  // namespace dgcc::dsl

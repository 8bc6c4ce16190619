#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "dsl/lower/value.h"

namespace dgcc::dsl {

/// The rules by which a value of one shape stands for another, in one dimension.
class Shapes {
 public:
  explicit Shapes(int dimension) : dim(dimension) {}

  /// "a real", "a vector of 2", "a 2x3 matrix".
  std::string describe(const Shape& shape) const;
  /// With its free extents at `dim`.
  Shape settled(Shape shape) const;
  Value settled(const Value& value) const { return *fit(value, settled(value.shape)); }

  /// Whether it is a real, or stands for one.
  bool is_scalar(const Shape& shape) const;
  std::optional<Value> fit(const Value& value, const Shape& target) const;
  /// Like `fit`, but throws Mismatch: "`what` must be ..., but this is ...".
  Value require(const Value& value, const Shape& target, std::string_view what) const;
  NodeId require_real(const Value& value, std::string_view what) const;
  NodeId require_boolean(const Value& value, std::string_view what) const;
  /// Gives both the shape that they share, if there is one.
  bool unify(Value& a, Value& b) const;

  /// Throws Mismatch for a matrix that would be too large, before it is built.
  void limit(const Shape& shape) const;

  const int dim;

 private:
  Shape common(const Value& a, const Value& b) const;
};

}  // namespace dgcc::dsl

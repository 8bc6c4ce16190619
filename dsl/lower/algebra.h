#pragma once

#include <string_view>
#include <vector>

#include "dsl/lower/shapes.h"

namespace dgcc::dsl {

/// The language's operations on values of any shape, as scalar operations in a graph. Each throws
/// Mismatch, with the shapes in its message.
class Algebra : public Shapes {
 public:
  Algebra(Graph& target, int dimension) : Shapes(dimension), graph(target) {}

  Value number(double value);
  /// `pos` or `normal`.
  Value spatial(Input input);
  Value identity();
  Value list(std::vector<Value> entries);
  Value entry(const Value& array, double index);

  /// `symbol` is an operator as the lexer spells it.
  Value unary(std::string_view symbol, const Value& a);
  Value binary(std::string_view symbol, const Value& a, const Value& b);
  Value select(NodeId condition, Value a, Value b);
  /// Entry by entry. A real stands for each entry of the other operand.
  Value each(Op op, std::string_view name, Value a);
  Value each(Op op, std::string_view name, Value a, Value b);

  Value dot(Value a, Value b);
  Value outer(const Value& a, const Value& b);
  Value cross(Value a, Value b);
  Value norm(const Value& a);
  Value transpose(const Value& a);
  Value trace(const Value& a);
  Value sum(const Value& a);
  Value det(const Value& a);
  Value inverse(const Value& a);

  Graph& graph;

 private:
  Mismatch mismatch(std::string_view verb, const Value& a, const Value& b,
                    std::string_view hint = "") const;
  Value zip(Op op, Value a, const Value& b);
  Value add(Op op, Value a, Value b);
  Value multiply(const Value& a, const Value& b);
  Value divide(Value a, const Value& b);
  Value compare(std::string_view symbol, const Value& a, const Value& b);
  Value as_vector(const Value& a, std::string_view function) const;
  Value as_square(const Value& a, std::string_view function) const;
  std::optional<Value> matrix_product(const Value& a, const Value& b);
  NodeId inner_product(std::vector<NodeId> a, std::vector<NodeId> b);
};

}  // namespace dgcc::dsl

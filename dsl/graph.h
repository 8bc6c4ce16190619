#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace dgcc::dsl {

/// What a law's expressions can read at a point.
enum class Input : std::uint8_t {
  State,     ///< index: scalar component. On a face, the inside (left) state.
  Outside,   ///< index: scalar component of the right state of a face.
  Gradient,  ///< index: component * dim + axis.
  Position,  ///< index: axis, below dim.
  Normal,    ///< index: axis, below dim.
  Time,
  Param,      ///< index: into Law::param_values.
  Viscosity,  ///< `nu`.
  Penalty,    ///< The factor N^2 / h on a jump.
};

// clang-format off
enum class Op : std::uint8_t {
  Constant, Input,
  Add, Sub, Mul, Div, Neg, Pow,  // Small whole powers are lowered to products.
  Abs, Sign, Min, Max, Floor, Mod, Sqrt, Exp, Log,
  Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh,
  True, False, Less, LessEqual, Equal, NotEqual, And, Or, Not,  // These give booleans.
  Select,  // (boolean, real, real). A NaN in the operand not chosen does not reach the result.
  Call,    // A function of a `cpp` block; Node::index is into Law::cpp.functions.
};
// clang-format on

using NodeId = std::int32_t;

struct Node {
  Op op = Op::Constant;
  Input input = Input::State;
  int index = 0;
  double value = 0;
  std::vector<NodeId> operands;  ///< Always earlier nodes, so ids are in evaluation order.
};

/// Scalar operations, shared and folded as they are added. NaN and infinity are ordinary values:
/// Min and Max pass a NaN on, as a solver has to notice a blow-up.
class Graph {
 public:
  NodeId constant(double value);
  NodeId input(Input input, int index = 0);
  NodeId apply(Op op, std::vector<NodeId> operands);

  const Node& operator[](NodeId id) const { return nodes_[id]; }
  int size() const { return static_cast<int>(nodes_.size()); }

  /// The user's name for a node, or empty. Any Unicode text; it only makes emitted code readable.
  std::string name(NodeId id) const;

  /// The nodes that `roots` need, themselves included, in evaluation order.
  std::vector<NodeId> reachable(const std::vector<NodeId>& roots) const;
  bool depends_on(const std::vector<NodeId>& roots, Input input) const;

 private:
  std::vector<Node> nodes_;
};

}  // namespace dgcc::dsl

#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <unordered_map>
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
  Penalty,    ///< The factor on a jump, about N^2 / h.
  Mean,       ///< index: scalar component of the mean over the cell inside a boundary face.
  Statistic,  ///< index: into Measuring::statistics.
  Reading,    ///< index: as Measuring counts its readings.
  Residual,
  Field,          ///< index: into Medium::coefficients. On a face, the inside's.
  OutsideField,   ///< index: likewise.
  FieldMean,      ///< index: likewise; over the cell.
  FieldGradient,  ///< index: coefficient * dim + axis.
  Datum,          ///< index: into Medium::data. Only coefficients read it.
  Level,          ///< index: 0 inside, 1 outside. A cell's level over the law's floor.
  /// index 0 and 1: 1 if that side is a shore, -1 if it is no cell, and else 0. Index 2: 1 if the
  /// inside's level covers its floor.
  Shore,
  Slope,  ///< index: carrier * dim + axis, as Diffusion has them.
};

/// A set of inputs, a bit for each.
using Inputs = unsigned;
constexpr Inputs bit(Input input) { return 1U << static_cast<unsigned>(input); }

// clang-format off
enum class Op : std::uint8_t {
  Constant, Input,
  Add, Sub, Mul, Div, Neg, Pow,  // Small whole powers are lowered to products.
  Abs, Sign, Min, Max, Floor, Mod, Sqrt, Exp, Log,
  Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh,
  True, False, Less, LessEqual, Equal, NotEqual, And, Or, Not,  // These give booleans.
  Select,  // (boolean, real, real). A NaN in the operand not chosen does not reach the result.
  Call,    // A function of a `cpp` block; Node::index is into Law::cpp.functions.
  // New ones go last, as the names of a checkpoint's statistics depend on these numbers.
  Erf,
  Scramble,  // A number between 0 and 1 that its two operands fix, and that looks random.
  Table, TableSlope,  // Of one operand; Node::index is into Law::tables.
};
// clang-format on

constexpr bool is_condition(Op op) { return op >= Op::True && op <= Op::Not; }
/// The graph sorts the operands of these.
bool commutes(Op op);
constexpr bool reads_table(Op op) { return op == Op::Table || op == Op::TableSlope; }

using NodeId = std::int32_t;

struct Node {
  Op op = Op::Constant;
  Input input = Input::State;
  int index = 0;
  double value = 0;
  std::vector<NodeId> operands;  ///< Always earlier nodes, so ids are in evaluation order.
};

/// Thrown when a graph outgrows `limits::graph_nodes`.
class GraphTooLarge : public std::length_error {
 public:
  GraphTooLarge() : std::length_error("the graph of operations is too large") {}
};

/// Scalar operations, shared and folded as they are added. NaN and infinity are ordinary values:
/// Min and Max pass a NaN on, as a solver has to notice a blow-up. Folding changes no
/// value but the sign of a zero and the rounding of a power; in particular `0 * a` stays.
class Graph {
 public:
  /// For what the compiler makes of a program that is within the limit.
  static Graph without_limit();
  void lift_limit() { has_limit_ = false; }

  NodeId constant(double value);
  NodeId input(Input input, int index = 0);
  NodeId apply(Op op, std::vector<NodeId> operands);
  NodeId call(int function, std::vector<NodeId> arguments);
  /// `op` is Table or TableSlope.
  NodeId look_up(Op op, int table, NodeId argument);
  /// An operation as it was, but for new operands.
  NodeId apply(Node node);
  NodeId boolean(bool value);

  NodeId add(NodeId a, NodeId b) { return apply(Op::Add, {a, b}); }
  NodeId sub(NodeId a, NodeId b) { return apply(Op::Sub, {a, b}); }
  NodeId mul(NodeId a, NodeId b) { return apply(Op::Mul, {a, b}); }
  NodeId div(NodeId a, NodeId b) { return apply(Op::Div, {a, b}); }
  NodeId neg(NodeId a) { return apply(Op::Neg, {a}); }
  /// Select, between two booleans.
  NodeId choose_condition(NodeId test, NodeId a, NodeId b);
  /// Like `mul` and `div`, where a constant zero means an absent term, as in a sparse matrix.
  NodeId sparse_mul(NodeId a, NodeId b);
  NodeId sparse_div(NodeId a, NodeId b);
  /// The inputs 0 to count - 1 of one kind.
  std::vector<NodeId> inputs(Input input, int count);

  bool is_constant(NodeId id, double value) const {
    return nodes_[id].op == Op::Constant && nodes_[id].value == value;
  }
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  int size() const { return static_cast<int>(nodes_.size()); }

  /// The user's name for a node, or empty. Any Unicode text; it only makes emitted code readable.
  std::string name(NodeId id) const;
  /// A node keeps its first name, and constants take none.
  void suggest_name(NodeId id, const std::string& name);

  /// The nodes that `roots` need, themselves included, in evaluation order.
  std::vector<NodeId> reachable(const std::vector<NodeId>& roots) const;
  bool depends_on(const std::vector<NodeId>& roots, Input input) const;
  Inputs inputs_of(const std::vector<NodeId>& roots) const;
  /// The part of `reachable(roots)` that depends on one of `inputs`.
  std::vector<NodeId> dependents(const std::vector<NodeId>& roots, Inputs inputs) const;
  /// The arithmetic that `roots` need: every reachable node but constants and inputs.
  int operation_count(const std::vector<NodeId>& roots) const;

  /// How many operations were asked for, shared ones too: a measure of the compiler's work.
  long long requests() const { return requests_; }

 private:
  NodeId intern(Node node);

  std::vector<Node> nodes_;
  std::vector<Inputs> inputs_;  ///< What each node depends on.
  std::unordered_multimap<std::size_t, NodeId> by_hash_;
  std::unordered_map<NodeId, std::string> names_;
  long long requests_ = 0;
  bool has_limit_ = true;
};

}  // namespace dgcc::dsl

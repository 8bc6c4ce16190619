#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "dsl/units/known.h"

namespace dgcc::dsl {

/// Of a value that is zero so far, and must stay so in any unit.
constexpr double largest_factor = 0x1p110;

/// The power of 4 nearest to a size, or 1 for 0. Its square root is exact too.
double nearest_unit(double size);

/// How far a value reaches on each side of zero.
struct Reach {
  Known above;
  Known below;
};

/// A value of the user's, as the product of a factor that the host knows and a node that a kernel
/// computes. One that is the same everywhere and always is all factor.
struct Scaled {
  NodeId node = 0;
  Known factor;
  Known size;            ///< An estimate of the value's largest magnitude; 0 if nothing is known.
  bool is_unit = false;  ///< The factor is positive, and leaves the node at a moderate size.
  std::optional<Reach> reach = std::nullopt;  ///< Where the sides are known to differ.
};

/// Arithmetic that keeps the nodes of its results far from overflow and underflow. Units are powers
/// of two, so they change no rounding. The graph that it builds does not depend on any Known's
/// value, only its params do.
class ScaledArithmetic {
 public:
  ScaledArithmetic(Graph& graph, KnownTable& known);

  Scaled uniform(Known value);
  bool is_uniform(const Scaled& a) const { return a.node == one_; }

  /// Any operation but Constant, Input, Call and a table's. A boolean is a node whose factor is 1.
  Scaled apply(Op op, const std::vector<Scaled>& operands);
  Scaled call(int function, const std::vector<Scaled>& arguments, Known size);

  /// The node whose value is `a / unit`.
  NodeId in_unit(const Scaled& a, Known unit);
  /// The node of a boolean.
  NodeId condition(const Scaled& a);
  /// The same value, with a unit as its factor.
  Scaled normalised(const Scaled& a);
  Scaled never_negative(Scaled a);

 private:
  NodeId param(Known value) { return known_.leaf(graph_, value); }
  Known unit_for(Known size);
  Known size_of(Known value);
  Known combined(Op op, Known a, Known b);
  Reach reach_of(const Scaled& a);
  Scaled plain(NodeId node) { return {node, unity_, unity_, true}; }

  /// Both in one unit, which suits this size.
  std::pair<Scaled, Scaled> in_common(const Scaled& a, const Scaled& b, Known size);
  Scaled sum(Op op, const Scaled& a, const Scaled& b);
  Scaled product(Op op, const Scaled& a, const Scaled& b);
  Scaled multiple(Op op, const Scaled& a, Known by);
  Scaled extreme(Op op, const Scaled& a, const Scaled& b);
  Scaled comparison(Op op, const Scaled& a, const Scaled& b);
  Scaled choice(const Scaled& test, const Scaled& a, const Scaled& b);
  Scaled power(const Scaled& base, const Scaled& exponent);
  Scaled logarithm(const Scaled& a);

  Graph& graph_;
  KnownTable& known_;
  NodeId one_;
  Known unity_;
};

}  // namespace dgcc::dsl

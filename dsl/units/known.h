#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

/// A number that the host works out in double. Two have one `id` if they come from the same
/// formula, so code that is chosen by ids alone serves every value of the params.
struct Known {
  double value = 0;
  int id = 0;
  bool is_literal = false;       ///< Its formula holds nothing but the program's own digits.
  bool is_power_of_two = false;  ///< By its formula, and so for any params.

  bool is(double number) const { return is_literal && value == number; }
};

class KnownTable {
 public:
  Known literal(double value);
  /// A number with no formula, such as a param.
  Known given(double value) { return {value, count_++}; }
  Known power_of_two(double value) { return {value, count_++, false, true}; }

  Known apply(Op op, const std::vector<Known>& operands);
  Known mul(Known a, Known b);
  Known div(Known a, Known b);
  Known max(Known a, Known b);

  using Rule = double (*)(double, double);
  Known apply(Rule rule, Known a, Known b);
  Known apply(Rule rule, Known a) { return apply(rule, a, a); }

  /// The leaf of a kernel's graph that has this value: a constant, or one of `params`.
  NodeId leaf(Graph& graph, Known value);
  const std::vector<Known>& params() const { return params_; }

 private:
  Known named(std::intptr_t operation, const std::vector<Known>& operands, double value);

  std::map<std::uint64_t, int> literals_;
  std::map<std::vector<std::intptr_t>, int> formulas_;
  std::vector<Known> params_;
  std::map<int, int> param_by_id_;
  int count_ = 0;
};

}  // namespace dgcc::dsl

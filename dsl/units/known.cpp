#include "dsl/units/known.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "dsl/evaluate.h"

namespace dgcc::dsl {

Known KnownTable::literal(double value) {
  const auto [entry, is_new] = literals_.try_emplace(std::bit_cast<std::uint64_t>(value), count_);
  if (is_new) ++count_;
  int exponent = 0;
  return {value, entry->second, true, std::abs(std::frexp(value, &exponent)) == 0.5};
}

Known KnownTable::named(std::intptr_t operation, const std::vector<Known>& operands, double value) {
  if (std::ranges::all_of(operands, &Known::is_literal)) return literal(value);
  std::vector<std::intptr_t> formula{operation};
  for (const Known& operand : operands) formula.push_back(operand.id);
  const auto [entry, is_new] = formulas_.try_emplace(std::move(formula), count_);
  if (is_new) ++count_;
  return {value, entry->second};
}

Known KnownTable::apply(Op op, const std::vector<Known>& operands) {
  double values[3] = {};
  std::ranges::transform(operands, values, &Known::value);
  Known result = named(static_cast<std::intptr_t>(op), operands, evaluate(op, values));
  result.is_power_of_two |=
      (op == Op::Mul || op == Op::Div) && std::ranges::all_of(operands, &Known::is_power_of_two);
  return result;
}

Known KnownTable::apply(Rule rule, Known a, Known b) {
  return named(reinterpret_cast<std::intptr_t>(rule), {a, b}, rule(a.value, b.value));
}

Known KnownTable::mul(Known a, Known b) {
  if (a.id > b.id) std::swap(a, b);
  return a.is(1) ? b : b.is(1) ? a : apply(Op::Mul, {a, b});
}

Known KnownTable::div(Known a, Known b) { return b.is(1) ? a : apply(Op::Div, {a, b}); }

Known KnownTable::max(Known a, Known b) {
  if (a.id > b.id) std::swap(a, b);
  return a.id == b.id ? a : apply(Op::Max, {a, b});
}

NodeId KnownTable::leaf(Graph& graph, Known value) {
  if (value.is_literal) return graph.constant(value.value);
  const auto [entry, is_new] = param_by_id_.try_emplace(value.id, static_cast<int>(params_.size()));
  if (is_new) params_.push_back(value);
  return graph.input(Input::Param, entry->second);
}

}  // namespace dgcc::dsl

#include "dsl/units/scaled.h"

#include <algorithm>
#include <cmath>

namespace dgcc::dsl {
namespace {

/// Such a value is likely to have no dimension, and then its writer chose its scale best: in
/// `(x / width)^16`, what matters lies near 1, however large it gets.
bool is_moderate(double value) { return std::abs(value) >= 0x1p-14 && std::abs(value) <= 0x1p14; }

constexpr double least_normal = 0x1p-126;

}  // namespace

double nearest_unit(double size) {
  if (!(size > 0) || std::isinf(size)) return 1;
  return std::ldexp(1, 2 * std::clamp((std::ilogb(size) + 1) >> 1, -500, 500));
}

ScaledArithmetic::ScaledArithmetic(Graph& graph, KnownTable& known)
    : graph_(graph), known_(known), one_(graph.constant(1)), unity_(known.literal(1)) {}

Known ScaledArithmetic::unit_for(Known size) {
  Known unit =
      known_.apply([](double x, double) { return is_moderate(x) ? 1 : nearest_unit(x); }, size);
  unit.is_power_of_two = true;
  return unit;
}

Known ScaledArithmetic::size_of(Known value) {
  return known_.apply([](double x, double) { return std::isfinite(x) ? std::abs(x) : 0; }, value);
}

Scaled ScaledArithmetic::uniform(Known value) { return {one_, value, size_of(value), value.is(1)}; }

Known ScaledArithmetic::combined(Op op, Known a, Known b) {
  return op == Op::Mul ? known_.mul(a, b) : known_.div(a, b);
}

Reach ScaledArithmetic::reach_of(const Scaled& a) {
  if (!is_uniform(a)) return a.reach.value_or(Reach{a.size, a.size});
  // An infinite bound must lose against any other.
  const auto part = [](double x, double sign) { return std::clamp(sign * x, 0.0, 1e300); };
  return {known_.apply(part, a.factor, unity_), known_.apply(part, a.factor, known_.literal(-1))};
}

Scaled ScaledArithmetic::never_negative(Scaled a) {
  a.reach = {a.size, known_.literal(0)};
  return a;
}

NodeId ScaledArithmetic::in_unit(const Scaled& a, Known unit) {
  if (a.factor.id == unit.id) return a.node;
  if (a.factor.is(0) && is_uniform(a)) return graph_.constant(0);
  const Known ratio = known_.div(a.factor, unit);
  if (is_uniform(a)) {
    // A guard against a division by zero must not vanish.
    const auto kept = [](double x, double) {
      return x != 0 && std::abs(x) < least_normal ? std::copysign(least_normal, x) : x;
    };
    return param(known_.apply(kept, ratio));
  }
  const auto finite = [](double x, double size) {
    return size == 0 && std::isfinite(x) ? std::clamp(x, -largest_factor, largest_factor) : x;
  };
  Known factor = ratio.is_literal ? ratio : known_.apply(finite, ratio, a.size);
  factor.is_power_of_two = ratio.is_power_of_two;
  return graph_.mul(param(factor), a.node);
}

Scaled ScaledArithmetic::normalised(const Scaled& a) {
  if (a.is_unit) return a;
  const Known unit = unit_for(a.size);
  return {in_unit(a, unit), unit, a.size, true};
}

NodeId ScaledArithmetic::condition(const Scaled& a) {
  return is_uniform(a) ? graph_.apply(Op::NotEqual, {param(a.factor), graph_.constant(0)}) : a.node;
}

std::pair<Scaled, Scaled> ScaledArithmetic::in_common(const Scaled& a, const Scaled& b,
                                                      Known size) {
  const auto suits = [&](const Scaled& own, const Scaled& other) {
    return own.is_unit &&
           ((other.is_unit && own.factor.id == other.factor.id) || other.factor.is(0));
  };
  const Known unit = suits(a, b) ? a.factor : suits(b, a) ? b.factor : unit_for(size);
  return {{in_unit(a, unit), unit, size, true}, {in_unit(b, unit), unit, size, true}};
}

Scaled ScaledArithmetic::sum(Op op, const Scaled& a, const Scaled& b) {
  Known size = known_.max(a.size, b.size);
  if (is_uniform(a) || is_uniform(b)) {
    // The 1 of `1 / (1 + huge)` has to survive.
    const auto bounded = [](double all, double term) {
      return is_moderate(term) ? std::min(all, 0x1p56 * term) : all;
    };
    size = known_.apply(bounded, size, is_uniform(a) ? a.size : b.size);
  }
  if (a.factor.id == b.factor.id) {
    return {graph_.apply(op, {a.node, b.node}), a.factor, size, a.is_unit && b.is_unit};
  }
  auto [result, other] = in_common(a, b, size);
  result.node = graph_.apply(op, {result.node, other.node});
  return result;
}

Scaled ScaledArithmetic::product(Op op, const Scaled& a, const Scaled& b) {
  if (op == Op::Mul && is_uniform(a)) return product(op, b, a);
  if (is_uniform(b)) return multiple(op, a, b.factor);
  const Scaled left = is_uniform(a) ? a : normalised(a);
  const Scaled right = normalised(b);
  const Scaled result{graph_.apply(op, {left.node, right.node}),
                      combined(op, left.factor, right.factor),
                      size_of(combined(op, a.size, b.size)), left.is_unit};
  return a.node == b.node && a.factor.id == b.factor.id ? never_negative(result) : result;
}

Scaled ScaledArithmetic::multiple(Op op, const Scaled& a, Known by) {
  const auto scaled = [&](Known size) { return size_of(combined(op, size, by)); };
  Scaled result{a.node, a.factor, scaled(a.size), a.is_unit};
  // Digits such as 1/2 stay in the kernel, so that sums find their terms in one unit.
  if (by.is(0) || (by.is_literal && is_moderate(by.value))) {
    result.node = graph_.apply(op, {a.node, param(by)});
  } else {
    result.factor = combined(op, a.factor, by);
    result.is_unit = false;
  }
  if (a.reach) {
    const Known flips = known_.apply(Op::Less, {by, known_.literal(0)});
    const auto [above, below] = *a.reach;
    result.reach = {scaled(known_.apply(Op::Select, {flips, below, above})),
                    scaled(known_.apply(Op::Select, {flips, above, below}))};
  }
  return result;
}

/// In `min(a, 1e30)` the bound says nothing of the size, and in `clamp(huge, 0, 1)` all.
Scaled ScaledArithmetic::extreme(Op op, const Scaled& a, const Scaled& b) {
  const Reach first = reach_of(a);
  const Reach second = reach_of(b);
  const Reach reach{known_.apply(op, {first.above, second.above}),
                    known_.apply(op == Op::Max ? Op::Min : Op::Max, {first.below, second.below})};
  const bool is_even = !a.reach && !b.reach && !is_uniform(a) && !is_uniform(b);
  auto [result, other] =
      in_common(a, b, is_even ? known_.max(a.size, b.size) : known_.max(reach.above, reach.below));
  result.node = graph_.apply(op, {result.node, other.node});
  if (!is_even) result.reach = reach;
  return result;
}

Scaled ScaledArithmetic::comparison(Op op, const Scaled& a, const Scaled& b) {
  const Known unit = is_uniform(a)   ? normalised(b).factor
                     : is_uniform(b) ? normalised(a).factor
                                     : in_common(a, b, known_.max(a.size, b.size)).first.factor;
  return plain(graph_.apply(op, {in_unit(a, unit), in_unit(b, unit)}));
}

Scaled ScaledArithmetic::choice(const Scaled& test, const Scaled& a, const Scaled& b) {
  const Known size = is_uniform(test) ? known_.apply(Op::Select, {test.factor, a.size, b.size})
                                      : known_.max(a.size, b.size);
  auto [result, other] = in_common(a, b, size);
  result.node = graph_.apply(Op::Select, {condition(test), result.node, other.node});
  if (!is_uniform(test)) {
    result.reach = {size_of(known_.max(reach_of(a).above, reach_of(b).above)),
                    size_of(known_.max(reach_of(a).below, reach_of(b).below))};
  }
  return result;
}

Scaled ScaledArithmetic::power(const Scaled& base, const Scaled& exponent) {
  if (!is_uniform(exponent)) {
    return plain(graph_.apply(Op::Pow, {in_unit(base, unity_), in_unit(exponent, unity_)}));
  }
  const Known unit = unit_for(base.size);
  return {graph_.apply(Op::Pow, {in_unit(base, unit), param(exponent.factor)}),
          known_.apply(Op::Pow, {unit, exponent.factor}),
          size_of(known_.apply(Op::Pow, {base.size, exponent.factor})), true};
}

Scaled ScaledArithmetic::logarithm(const Scaled& a) {
  const Known unit = unit_for(a.size);
  return plain(
      graph_.add(graph_.apply(Op::Log, {in_unit(a, unit)}), param(known_.apply(Op::Log, {unit}))));
}

Scaled ScaledArithmetic::call(int function, const std::vector<Scaled>& arguments, Known size) {
  std::vector<NodeId> nodes;
  for (const Scaled& argument : arguments) nodes.push_back(in_unit(argument, unity_));
  return {graph_.call(function, std::move(nodes)), unity_, size, false};
}

Scaled ScaledArithmetic::apply(Op op, const std::vector<Scaled>& operands) {
  if (std::ranges::all_of(operands, [&](const Scaled& each) { return is_uniform(each); })) {
    std::vector<Known> values;
    for (const Scaled& operand : operands) values.push_back(operand.factor);
    return uniform(known_.apply(op, values));
  }
  const Scaled& a = operands.front();
  const Scaled& b = operands.back();
  const auto of_number = [&](Known size) {
    return Scaled{graph_.apply(op, {in_unit(a, unity_)}), unity_, size, true};
  };
  switch (op) {
    case Op::Add:
    case Op::Sub:
      return sum(op, a, b);
    case Op::Mul:
    case Op::Div:
      return product(op, a, b);
    case Op::Neg:
      return multiple(Op::Mul, a, known_.literal(-1));
    case Op::Abs:
      return never_negative({graph_.apply(op, {a.node}),
                             a.is_unit ? a.factor : known_.apply(op, {a.factor}), a.size,
                             a.is_unit});
    case Op::Sqrt: {
      const Scaled square = normalised(a);
      return never_negative({graph_.apply(op, {square.node}), known_.apply(op, {square.factor}),
                             known_.apply(op, {a.size}), true});
    }
    case Op::Sign:
      return plain(graph_.apply(op, {normalised(a).node}));
    case Op::Min:
    case Op::Max:
      return extreme(op, a, b);
    case Op::Mod:
    case Op::Atan2: {
      const auto [left, right] = in_common(a, b, known_.max(a.size, b.size));
      const NodeId node = graph_.apply(op, {left.node, right.node});
      return op == Op::Mod ? Scaled{node, left.factor, b.size, true} : plain(node);
    }
    case Op::Pow:
      return power(a, b);
    case Op::Scramble:
      return plain(graph_.apply(op, {in_unit(a, unity_), in_unit(b, unity_)}));
    case Op::Log:
      return logarithm(a);
    case Op::Floor:
      return of_number(known_.max(a.size, unity_));
    case Op::Sin:
    case Op::Tan:
    case Op::Asin:
    case Op::Atan:
    case Op::Sinh:
    case Op::Tanh:
    case Op::Erf:
      return of_number(known_.apply(Op::Min, {a.size, unity_}));
    case Op::Exp:
    case Op::Cos:
    case Op::Acos:
    case Op::Cosh:
      return of_number(unity_);
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal:
    case Op::NotEqual:
      return comparison(op, a, b);
    case Op::And:
    case Op::Or:
      return plain(graph_.apply(op, {condition(a), condition(b)}));
    case Op::Not:
      return plain(graph_.apply(op, {a.node}));
    case Op::Select:
      return choice(a, operands[1], b);
    case Op::Constant:
    case Op::Input:
    case Op::True:
    case Op::False:
    case Op::Call:
    case Op::Table:
    case Op::TableSlope:
      break;
  }
  throw std::logic_error("this operation needs more than its operands");
}

}  // namespace dgcc::dsl

#include "dsl/units/centred.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace dgcc::dsl {
namespace {

bool is_divided(const Centred& a) { return a.anchor && a.anchor->kind == Anchor::Kind::Divided; }

}  // namespace

Scaled CentredArithmetic::shifted(const Scaled& rest, Known offset) {
  return scaled_.apply(Op::Add, {rest, scaled_.uniform(offset)});
}

Centred CentredArithmetic::from(const Anchor& anchor) {
  return {shifted(anchor.rest, anchor.offset), anchor};
}

Scaled CentredArithmetic::beyond(const Centred& a, Known offset) {
  if (!a.anchor) return scaled_.apply(Op::Sub, {a.value, scaled_.uniform(offset)});
  if (a.anchor->offset.id == offset.id) return a.anchor->rest;
  return shifted(a.anchor->rest, known_.apply(Op::Sub, {a.anchor->offset, offset}));
}

Anchor CentredArithmetic::sum(Op op, const Centred& a, const Centred& b) {
  const auto offset = [&](const Centred& term) {
    return term.anchor        ? term.anchor->offset
           : is_uniform(term) ? term.value.factor
                              : known_.literal(0);
  };
  const auto rest = [](const Centred& term) {
    return term.anchor ? term.anchor->rest : term.value;
  };
  const Kind kind = is_divided(a) || is_divided(b) ? Kind::Divided : Kind::Shifted;
  const Known total = known_.apply(op, {offset(a), offset(b)});
  if (is_uniform(b)) return {total, rest(a), kind};
  if (is_uniform(a)) {
    return {total, op == Op::Add ? rest(b) : scaled_.apply(Op::Neg, {rest(b)}), kind};
  }
  return {total, scaled_.apply(op, {rest(a), rest(b)}), kind};
}

std::optional<Anchor> CentredArithmetic::anchor_of(Op op, const Centred& a, const Centred& b) {
  if (!a.anchor) {
    const bool commutes = op == Op::Mul || op == Op::Min || op == Op::Max;
    return commutes ? anchor_of(op, b, a) : std::nullopt;
  }
  const auto& [offset, rest, kind] = *a.anchor;
  const Kind scaled_kind = std::max(kind, Kind::Unshifted);
  if (op == Op::Neg) {
    return Anchor{known_.apply(op, {offset}), scaled_.apply(op, {rest}), scaled_kind};
  }
  if (op == Op::Mul && is_uniform(b)) {
    return Anchor{known_.mul(offset, b.value.factor), scaled_.apply(op, {rest, b.value}),
                  scaled_kind};
  }
  if (op == Op::Div && is_uniform(b)) {
    const Known divisor = b.value.factor;
    const bool may_vanish = !divisor.is_literal || divisor.is(0);
    const auto quotient = [](double x, double by) { return x == 0 ? 0 : x / by; };
    return Anchor{known_.apply(quotient, offset, divisor), scaled_.apply(op, {rest, b.value}),
                  may_vanish && kind == Kind::Shifted ? Kind::Divided : scaled_kind};
  }
  // Not of a difference: the floor in `max(x - 5, 0) + 1e-9` would drown in the offset.
  if ((op == Op::Min || op == Op::Max) && kind == Kind::Coordinate && !is_divided(b)) {
    return Anchor{offset, scaled_.apply(op, {rest, beyond(b, offset)})};
  }
  return std::nullopt;
}

Centred CentredArithmetic::apply(Op op, const std::vector<Centred>& operands) {
  const Centred& a = operands.front();
  const Centred& b = operands.back();
  const auto ordinary = [&] {
    std::vector<Scaled> values;
    for (const Centred& operand : operands) values.push_back(operand.value);
    return scaled_.apply(op, values);
  };
  if (op == Op::Select || (!a.anchor && !b.anchor)) return {ordinary()};

  const auto& [offset, rest, kind] = a.anchor ? *a.anchor : *b.anchor;
  const bool is_safe = !is_divided(a) && !is_divided(b);
  if (op == Op::Add || op == Op::Sub) {
    const Anchor total = sum(op, a, b);
    return is_safe ? from(total) : Centred{ordinary(), total};
  }
  if (is_safe && op >= Op::Less && op <= Op::NotEqual) {
    return {scaled_.apply(op, {beyond(a, offset), beyond(b, offset)})};
  }
  if (op == Op::Sin || op == Op::Cos || op == Op::Tan) {
    const auto phase = [](double x, double) { return std::remainder(x, 2 * std::numbers::pi); };
    return {scaled_.apply(op, {shifted(rest, known_.apply(phase, offset))})};
  }
  if (op == Op::Mod && is_uniform(b)) {
    const auto phase = [](double x, double period) { return std::fmod(x, period); };
    return {
        scaled_.apply(op, {shifted(rest, known_.apply(phase, offset, b.value.factor)), b.value})};
  }
  if (op == Op::Floor) {
    const Known whole = known_.apply([](double x, double) { return std::trunc(x); }, offset);
    return from({whole, scaled_.apply(op, {beyond(a, whole)}), Kind::Shifted});
  }
  const Scaled value = ordinary();
  return {value, anchor_of(op, a, b)};
}

}  // namespace dgcc::dsl

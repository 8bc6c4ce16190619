#pragma once

#include <optional>

#include "dsl/units/scaled.h"

namespace dgcc::dsl {

/// A value that is linear in the position, apart from other terms: an offset, which the host keeps
/// in double, and the rest. So `x - x0` loses nothing, however far from the origin both are.
struct Anchor {
  enum class Kind {
    Coordinate,  ///< A position itself, perhaps clamped.
    Unshifted,   ///< No number has been added, so the two parts do not cancel.
    Shifted,
    /// A shifted one over a divisor that may be 0, as in `(x - 1) / t` at the start. The parts may
    /// be opposite infinities, so they serve periodic functions alone.
    Divided,
  };

  Known offset;
  Scaled rest;
  Kind kind = Kind::Coordinate;
};

struct Centred {
  Scaled value;
  std::optional<Anchor> anchor = std::nullopt;
};

/// ScaledArithmetic that carries anchors along.
class CentredArithmetic {
 public:
  CentredArithmetic(ScaledArithmetic& scaled, KnownTable& known) : scaled_(scaled), known_(known) {}

  Centred from(const Anchor& anchor);
  Centred apply(Op op, const std::vector<Centred>& operands);

 private:
  using Kind = Anchor::Kind;

  bool is_uniform(const Centred& a) const { return !a.anchor && scaled_.is_uniform(a.value); }
  Scaled shifted(const Scaled& rest, Known offset);
  /// `a - offset`.
  Scaled beyond(const Centred& a, Known offset);
  Anchor sum(Op op, const Centred& a, const Centred& b);
  /// Of the operations whose own value is best found without the anchor.
  std::optional<Anchor> anchor_of(Op op, const Centred& a, const Centred& b);

  ScaledArithmetic& scaled_;
  KnownTable& known_;
};

}  // namespace dgcc::dsl

#pragma once

// The language's functions that the targets lack, and short arrays of reals.

#include "generated/target.h"
#include "templates/target/loops.h"

namespace dgcc::kernels {

constexpr bool is_double = sizeof(Scalar) == 8;
constexpr Scalar epsilon = is_double ? 0x1p-52 : 0x1p-23;
/// Positive, and safe to square or to divide by.
constexpr Scalar tiny = is_double ? 1e-150 : 1e-18;

DGCC_INLINE Real infinity() { return Scalar(double_from(0x7ff0000000000000)); }
DGCC_INLINE Real not_a_number() { return nan_where(truth(true), Real(0)); }
DGCC_INLINE Mask is_finite(Real x) { return fabs(x) < infinity(); }

/// These give `b` where either is NaN, in one instruction.
DGCC_INLINE Real greater(Real a, Real b) { return select(a > b, a, b); }
DGCC_INLINE Real lesser(Real a, Real b) { return select(a < b, a, b); }

/// These pass a NaN on.
DGCC_INLINE Real maximum(Real a, Real b) { return nan_where(a != a, greater(a, b)); }
DGCC_INLINE Real minimum(Real a, Real b) { return nan_where(a != a, lesser(a, b)); }

DGCC_INLINE Real sign(Real x) { return select(x > 0, Real(1), select(x < 0, Real(-1), x)); }

/// The remainder with the divisor's sign.
DGCC_INLINE Real modulo(Real x, Real divisor) {
  const Real rest = fmod(x, divisor);
  return select((rest != 0) & ((rest < 0) != (divisor < 0)), rest + divisor, rest);
}

template <int Count, class T = Real>
struct Values {
  T entries[Count > 0 ? Count : 1];

  DGCC_INLINE T& operator[](int i) { return entries[i]; }
  DGCC_INLINE const T& operator[](int i) const { return entries[i]; }
};

template <int Count>
DGCC_INLINE Values<Count> load(Tile tile) {
  Values<Count> values;
  unrolled<Count>([&](int i) { values[i] = tile[i]; });
  return values;
}

template <int Count>
DGCC_INLINE void store(Tile tile, const Values<Count>& values) {
  unrolled<Count>([&](int i) { tile[i] = values[i]; });
}

/// Raises a result to the largest of `values` that is not NaN. Most calls only read.
DGCC_INLINE void raise(const Arguments& arguments, int result, Real values) {
  Word* slot = static_cast<Word*>(arguments.results) + result;
  const Real present = Scalar(double_from(plain_bits(peek(slot))));  // NaN while it is empty.
  where(!(values <= present) & (values == values), values,
        [slot](int, Scalar value) { atomic_max(slot, ordered_bits(bits_of(value))); });
}

}  // namespace dgcc::kernels

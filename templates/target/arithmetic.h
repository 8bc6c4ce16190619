#pragma once

// The language's functions that the targets lack, and short arrays of reals.

#include "generated/target.h"
#include "templates/shared/scramble.h"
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

DGCC_INLINE Real scramble(Real first, Real second) {
  return lanewise([](double a, double b) { return scrambled(bits_of(a), bits_of(b)); }, first,
                  second);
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

/// Swaps each entry with the one whose index differs from its own by the bits of `shift`.
template <int Ways, int Count>
DGCC_INLINE Values<Count> exchanged(Values<Count> values, int shift) {
#pragma unroll
  for (int bit = 1; bit < Ways; bit *= 2) {
    const Values<Count> before = values;
    unrolled<Count>([&](int i) { values[i] = (shift & bit) != 0 ? before[i ^ bit] : before[i]; });
  }
  return values;
}

/// `load` and `store`, for loops that step by Count entries. Threads that would meet in a bank of
/// shared memory take their entries in different orders.
template <int Count>
DGCC_INLINE Values<Count> load_staggered(Tile tile) {
  constexpr int ways = rows_in_one_bank(Count);
  const int shift = turn_in_bank<ways>();
  Values<Count> values;
  unrolled<Count>([&](int i) { values[i] = tile[i ^ shift]; });
  return exchanged<ways>(values, shift);
}

template <int Count>
DGCC_INLINE void store_staggered(Tile tile, const Values<Count>& values) {
  constexpr int ways = rows_in_one_bank(Count);
  const int shift = turn_in_bank<ways>();
  const Values<Count> ordered = exchanged<ways>(values, shift);
  unrolled<Count>([&](int i) { tile[i ^ shift] = ordered[i]; });
}

/// Raises consecutive results, each to the largest of its values that is not NaN. Most calls only
/// read, and a GPU waits once for all of those reads.
template <int Count>
DGCC_INLINE void raise(const Arguments& arguments, int first_result, const Values<Count>& values) {
  Word* const slots = static_cast<Word*>(arguments.results) + first_result;
  Values<Count, Word> seen;
  unrolled<Count>([&](int i) { seen[i] = peek(slots + i); });
  unrolled<Count>([&](int i) {
    const Real present = Scalar(double_from(plain_bits(seen[i])));  // NaN while it is empty.
    where(
        !(values[i] <= present) & (values[i] == values[i]), values[i],
        [slot = slots + i](int, Scalar value) { atomic_max(slot, ordered_bits(bits_of(value))); });
  });
}

DGCC_INLINE void raise(const Arguments& arguments, int result, Real values) {
  raise(arguments, result, Values<1>{{values}});
}

}  // namespace dgcc::kernels

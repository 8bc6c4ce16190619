#pragma once

// The CPU's target layer. A lane is a SIMD lane, and one thread does all the work of a block.

#include "generated/build.h"
#include "templates/shared/arguments.h"
#include "templates/shared/layout.h"

#define DGCC_INLINE inline __attribute__((always_inline))
// Such a function takes a `Block` by value, so that the caller's can stay in registers.
#define DGCC_SEPARATE static __attribute__((noinline))
#define DGCC_TABLE constexpr
#define DGCC_UNSHARED __restrict

#define DGCC_KERNEL(name, function)                                                      \
  extern "C" void name(const Arguments* __restrict arguments, int first, int last,       \
                       void* scratch) {                                                  \
    for (int block = first; block < last; ++block) {                                     \
      function(*arguments, arguments->first_block + block, static_cast<Real*>(scratch)); \
    }                                                                                    \
  }
#define DGCC_MAIN_KERNEL DGCC_KERNEL

// The C library's functions of doubles. No header is at hand, and `cpp` blocks call them too.
extern "C" {
double acos(double), acosh(double), asin(double), asinh(double), atan(double), atanh(double);
double cbrt(double), ceil(double), cos(double), cosh(double), erf(double), erfc(double);
double exp(double), exp2(double), expm1(double), fabs(double), floor(double), lgamma(double);
double log(double), log10(double), log1p(double), log2(double), round(double), sin(double);
double sinh(double), sqrt(double), tan(double), tanh(double), tgamma(double), trunc(double);
double atan2(double, double), copysign(double, double), fmax(double, double), fmin(double, double);
double fmod(double, double), hypot(double, double), pow(double, double);
double fma(double, double, double);
}

namespace dgcc::kernels {

using Real = Scalar __attribute__((ext_vector_type(lanes)));
using Mask = decltype(Real{} < Real{});
using Arguments = ArgumentsOf<void*>;

/// Consecutive entries of a block's array.
using Tile = Real*;
DGCC_INLINE Tile tile_at(void* array, Word offset) {
  return reinterpret_cast<Tile>(static_cast<Scalar*>(array) + offset);
}

/// Calls `body` for 0 to Count - 1, in any order.
template <int Count, class Body>
DGCC_INLINE void for_each(Body body) {
#pragma nounroll
  for (int i = 0; i < Count; ++i) body(i);
}

template <int Outer, int Inner, class Body>
DGCC_INLINE void for_each_pair(Body body) {
  for_each<Outer>([&](int outer) { for_each<Inner>([&](int inner) { body(outer, inner); }); });
}

/// `for_each` for 0 to count - 1, which is at most Count.
template <int Count, class Body>
DGCC_INLINE void for_first(int count, Body body) {
#pragma nounroll
  for (int i = 0; i < count; ++i) body(i);
}

DGCC_INLINE void barrier() {}
DGCC_INLINE Real largest_in_cell(Real partial) { return partial; }
/// May be false where other lanes of the block hold, so no barrier may depend on it.
DGCC_INLINE bool any_lane(Mask mask) {
  return __builtin_reduce_or(
      __builtin_convertvector(mask, bool __attribute__((ext_vector_type(lanes)))));
}
/// The same answer for the whole block. It is a barrier too.
DGCC_INLINE bool any_in_block(Mask mask) { return any_lane(mask); }

/// Where to work on a block's array: the cache makes a copy needless.
DGCC_INLINE Tile nearby(Tile array, Tile /*scratch*/) { return array; }
constexpr bool works_on_copies = false;
template <int Count, class Array>
DGCC_INLINE Array fetch(Array array) {
  return array;
}
DGCC_INLINE const unsigned* nearby(const unsigned* offsets) { return offsets; }

constexpr int rows_in_one_bank(int /*stride*/) { return 1; }
template <int Ways>
DGCC_INLINE int turn_in_bank() {
  return 0;
}

constexpr int cache_line = 64;

template <int Bytes>
DGCC_INLINE void prefetch_bytes(const void* first) {
#pragma unroll
  for (int i = 0; i < Bytes; i += cache_line)
    __builtin_prefetch(static_cast<const char*>(first) + i, 0, 2);
}

/// Asks for one of Parts parts of an array's Count entries. Spread over a loop that computes, the
/// requests hide the wait for memory without filling the queue for it.
template <int Count, int Parts>
DGCC_INLINE void prefetch(Tile array, int part) {
  constexpr int bytes = (Count * sizeof(Real) + Parts - 1) / Parts;
  prefetch_bytes<bytes>(reinterpret_cast<const char*>(array) + part * bytes);
}

DGCC_INLINE Real select(Mask mask, Real yes, Real no) { return mask ? yes : no; }
DGCC_INLINE Real nan_where(Mask mask, Real value) { return Real(Mask(value) | mask); }
DGCC_INLINE Mask truth(bool value) { return value ? ~Mask{} : Mask{}; }

/// Applies a function of doubles in each lane.
template <class Function, class... Reals>
DGCC_SEPARATE Real lanewise(Function function, Reals... arguments) {
  Real result{};
#pragma nounroll
  for (int lane = 0; lane < lanes; ++lane) result[lane] = Scalar(function(arguments[lane]...));
  return result;
}

DGCC_INLINE Real sqrt(Real x) { return __builtin_elementwise_sqrt(x); }
DGCC_INLINE Real fabs(Real x) { return __builtin_elementwise_abs(x); }
DGCC_INLINE Real floor(Real x) { return __builtin_elementwise_floor(x); }
#define DGCC_LANEWISE(name)                                                    \
  template <class... Reals>                                                    \
  DGCC_INLINE Real name(Real x, Reals... rest) {                               \
    return lanewise([](auto... v) { return ::name(v...); }, x, Real(rest)...); \
  }
// clang-format off
DGCC_LANEWISE(exp) DGCC_LANEWISE(log) DGCC_LANEWISE(pow) DGCC_LANEWISE(fmod)
DGCC_LANEWISE(sin) DGCC_LANEWISE(cos) DGCC_LANEWISE(tan)
DGCC_LANEWISE(asin) DGCC_LANEWISE(acos) DGCC_LANEWISE(atan) DGCC_LANEWISE(atan2)
DGCC_LANEWISE(sinh) DGCC_LANEWISE(cosh) DGCC_LANEWISE(tanh) DGCC_LANEWISE(erf)

/// An offset for each lane.
struct Offsets {
  // clang-format on
  Word lane[lanes];
};

DGCC_INLINE Offsets load_offsets(const unsigned* row) {
  Offsets offsets;
#pragma unroll
  for (int lane = 0; lane < lanes; ++lane) offsets.lane[lane] = row[lane];
  return offsets;
}

/// base + table[index]
DGCC_INLINE Offsets add_lookup(Offsets base, const unsigned* table, const Offsets& index) {
#pragma unroll
  for (int lane = 0; lane < lanes; ++lane) base.lane[lane] += table[index.lane[lane]];
  return base;
}

DGCC_INLINE Real gather(const Scalar* array, const Offsets& offsets) {
  Real values;
#pragma unroll
  for (int lane = 0; lane < lanes; ++lane) values[lane] = array[offsets.lane[lane]];
  return values;
}

/// In the lanes whose `base` is wanted, asks for Entries entries at each of Count offsets that
/// `add_lookup` would give.
template <int Count, int Entries, class Wanted>
DGCC_INLINE void prefetch_gathered(const Scalar* array, const Offsets& base, const unsigned* table,
                                   const Offsets& index, Wanted is_wanted) {
  constexpr int stride = larger(cache_line / sizeof(Scalar), lanes);
#pragma unroll
  for (int lane = 0; lane < lanes; ++lane) {
    if (!is_wanted(base.lane[lane])) continue;
#pragma nounroll
    for (int i = 0; i < Count; ++i) {
      const Scalar* first = array + base.lane[lane] + table[index.lane[lane] + i];
#pragma unroll
      for (int k = 0; k < Entries * lanes; k += stride) __builtin_prefetch(first + k, 0, 2);
    }
  }
}

template <class Body>
DGCC_SEPARATE void call_in_lanes(Mask mask, Real values, Body body) {
#pragma nounroll
  for (int lane = 0; lane < lanes; ++lane) {
    if (mask[lane]) body(lane, values[lane]);
  }
}

/// Calls `body(lane, value)` for each lane where `mask` holds.
template <class Body>
DGCC_INLINE void where(Mask mask, Real values, Body body) {
  if (__builtin_expect(any_lane(mask), 0)) call_in_lanes(mask, values, body);
}

/// Calls `body` for each lane, for work that is not vectorised.
template <class Body>
DGCC_INLINE void for_each_lane(Body body) {
  for (int lane = 0; lane < lanes; ++lane) body(lane);
}

DGCC_INLINE Word peek(const Word* slot) { return __atomic_load_n(slot, __ATOMIC_RELAXED); }
DGCC_INLINE void atomic_max(Word* slot, Word value) {
  __atomic_fetch_max(slot, value, __ATOMIC_RELAXED);
}
DGCC_INLINE void atomic_add(Word* slot, Word value) {
  __atomic_fetch_add(slot, value, __ATOMIC_RELAXED);
}
DGCC_INLINE Word bits_of(double value) { return __builtin_bit_cast(Word, value); }
DGCC_INLINE double double_from(Word bits) { return __builtin_bit_cast(double, bits); }

}  // namespace dgcc::kernels

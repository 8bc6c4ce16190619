#pragma once

#include "generated/target.h"

namespace dgcc::kernels {

/// A loop that is always unrolled, so that the arrays that it indexes stay in registers.
template <int Count, class Body>
DGCC_INLINE void unrolled(Body body) {
#pragma unroll
  for (int i = 0; i < Count; ++i) body(i);
}

constexpr int largest_divisor(int number, int limit) {
  return number % limit == 0 ? limit : largest_divisor(number, limit - 1);
}

constexpr int power(int base, int exponent) {
  int product = 1;
  for (int i = 0; i < exponent; ++i) product *= base;
  return product;
}

/// Entries from one array to another, on targets that work on copies.
template <int Count>
DGCC_INLINE void copy_if_apart(Tile from, Tile to) {
  if constexpr (works_on_copies) for_each<Count>([&](int i) { to[i] = from[i]; });
}

}  // namespace dgcc::kernels

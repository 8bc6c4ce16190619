#pragma once

// Sums and maxima over the whole mesh. `results` holds a Tally for each reading.

#include "templates/shared/tallies.h"
#include "templates/target/arithmetic.h"

namespace dgcc::kernels {

/// Every term of a sum passes through here before `sum_terms` runs.
DGCC_INLINE void store_term(const Arguments& arguments, int reading, Word row, Real term) {
  tile_at(arguments.next.out, row * lanes)[0] = term;
  raise(arguments, reading * Tally::words + Tally::largest,
        select(is_finite(term), fabs(term), infinity()));
}

DGCC_INLINE void raise_maximum(const Arguments& arguments, int reading, Real value) {
  raise(arguments, reading * Tally::words + Tally::largest, value);
  raise(arguments, reading * Tally::words + Tally::has_nan,
        select(value != value, Real(1), Real(0)));
}

/// Adds the TermRows of `list` to their tallies. Every operation on a term is exact.
DGCC_INLINE void sum_terms(const Arguments& arguments, int group, Tile /*scratch*/) {
  for_each<items_per_group>([&](int i) {
    const Word item = Word(group) * items_per_group + i;
    if (item * lanes >= Word(arguments.items)) return;
    const TermRows rows_here = static_cast<const TermRows*>(arguments.list)[item];
    Word* tally = static_cast<Word*>(arguments.results) + rows_here.reading * Tally::words;
    const double largest = double_from(plain_bits(peek(tally + Tally::largest))) * rows_here.unit;
    if (!(largest > 0 && largest < double_from(0x7ff0000000000000))) return;
    const double per_top = double_from(Word(1023 - Tally::top_exponent(bits_of(largest))) << 52);
    for_each_lane([&](int lane) {
      const Scalar* terms =
          static_cast<const Scalar*>(arguments.state) + rows_here.first * lanes + lane;
      long long sums[Tally::slices] = {};
#pragma unroll 1
      for (int row = 0; row < rows_here.count; ++row) {
        double rest = terms[row * lanes] * rows_here.unit * per_top;
        unrolled<Tally::slices>([&](int k) {
          const auto slice = static_cast<long long>(rest);
          sums[k] += slice;
          rest = (rest - double(slice)) * double(Word(1) << Tally::slice_bits);
        });
      }
      unrolled<Tally::slices>([&](int k) {
        if (sums[k] != 0) atomic_add(tally + Tally::first_slice + k, Word(sums[k]));
      });
    });
  });
}

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks it up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(sum, sum_terms)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels

#include "runtime/solver/tally.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace dgcc::runtime {

double raised_value(kernels::Word word) {
  return word == 0 ? -HUGE_VAL : std::bit_cast<double>(kernels::plain_bits(word));
}

double sum_of(std::span<const TallyWords> tallies, double unit) {
  using kernels::Tally;
  const auto largest_term = [&](const TallyWords& tally) {
    return std::max(raised_value(tally[Tally::largest]), 0.0) * unit;
  };
  const auto top_of = [](double term) {
    return Tally::top_exponent(std::bit_cast<kernels::Word>(term));
  };
  double largest = 0;
  for (const TallyWords& tally : tallies) largest = std::max(largest, largest_term(tally));
  if (!std::isfinite(largest)) return NAN;

  __extension__ using Integer = __int128;
  Integer total = 0;
  for (const TallyWords& tally : tallies) {
    // A rank with smaller terms has slices below those that count.
    const int lower = (top_of(largest) - top_of(largest_term(tally))) / Tally::slice_bits;
    for (int k = 0; k + lower < Tally::slices; ++k) {
      total += static_cast<std::int64_t>(tally[Tally::first_slice + k]) *
               (Integer{1} << (Tally::slices - 1 - k - lower) * Tally::slice_bits);
    }
  }
  return std::ldexp(static_cast<double>(total),
                    top_of(largest) - (Tally::slices - 1) * Tally::slice_bits);
}

double maximum_of(std::span<const TallyWords> tallies) {
  double largest = -HUGE_VAL;
  for (const TallyWords& tally : tallies) {
    if (raised_value(tally[kernels::Tally::has_nan]) > 0) return NAN;
    largest = std::max(largest, raised_value(tally[kernels::Tally::largest]));
  }
  return largest + 0.0;  // Which zero came first depends on the threads.
}

}  // namespace dgcc::runtime

#pragma once

#include "generated/measuring.h"
#include "templates/law/magnitudes.h"
#include "templates/shared/tallies.h"

namespace dgcc::kernels {

/// Raises `results` to each component's largest size in the field `state`, which has `first_value`
/// nodes in each lane.
DGCC_INLINE void measure_rates(const Arguments& arguments, int group, Tile /*scratch*/) {
  if constexpr (!has_residual) return;
  State largest{};
  for_each<items_per_group>([&](int i) {
    const Word first = (Word(group) * items_per_group + i) * rows_per_item;
#pragma unroll 1
    for (Word node = first; node < first + rows_per_item && node < arguments.first_value; ++node) {
      const Tile rate = tile_at(arguments.state, node * components * lanes);
      const State size = magnitudes(load<components>(rate), ByVariable{});
      unrolled<components>([&](int c) { largest[c] = greater(size[c], largest[c]); });
    }
  });
  largest = unsquared(largest, ByVariable{});
  unrolled<components>([&](int c) { raise(arguments, c, largest[c]); });
}

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks it up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(rates, measure_rates)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels

#pragma once

// The kernels that work through a list, whatever the element.

#include "templates/target/arithmetic.h"

namespace dgcc::kernels {

template <class Body>
DGCC_INLINE void for_each_item(const Arguments& arguments, int group, Body body) {
  for_each<items_per_group>([&](int row) {
    for_each_lane([&](int lane) {
      const Word item = (Word(group) * items_per_group + row) * lanes + lane;
      if (item < Word(arguments.items)) body(item);
    });
  });
}

/// Gives each vertex the largest viscosity of its cells. `list` holds where each vertex's cells
/// start in it, and then the cells.
DGCC_INLINE void smooth_viscosity(const Arguments& arguments, int group, Tile /*scratch*/) {
  const auto* list = static_cast<const unsigned*>(arguments.list);
  const auto* cells = static_cast<const Scalar*>(arguments.state);
  for_each_item(arguments, group, [&](Word vertex) {
    Scalar largest = 0;
    for (unsigned i = list[vertex]; i < list[vertex + 1]; ++i) {
      largest = cells[list[i]] > largest ? cells[list[i]] : largest;
    }
    static_cast<Scalar*>(arguments.next.out)[vertex] = largest;
  });
}

/// Collects the values that other ranks need.
DGCC_INLINE void pack_values(const Arguments& arguments, int group, Tile /*scratch*/) {
  const auto* list = static_cast<const unsigned*>(arguments.list);
  for_each_item(arguments, group, [&](Word item) {
    static_cast<Scalar*>(arguments.next.out)[item] =
        static_cast<const Scalar*>(arguments.state)[list[item]];
  });
}

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks these up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(smooth, smooth_viscosity)
DGCC_KERNEL(pack, pack_values)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels

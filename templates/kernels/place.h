#pragma once

#include "generated/law.h"
#include "templates/element/cells.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Works out the parts of the source that only new params can change.
DGCC_INLINE void place_values(const Arguments& arguments, int number, Tile /*scratch*/) {
  if constexpr (sizes.placed == 0) return;
  const Cells cells(arguments, number);
  Inputs in = uniform_inputs(arguments);
  for_each<sizes.points>([&](int point) {
    in.x = cells.position(point);
    store(cells.placed(point), law::placed(in));
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

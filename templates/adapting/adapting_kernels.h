#pragma once

// The kernels that only a program with `adapt` has.

#include "templates/adapting/mark.h"
#include "templates/adapting/mortars.h"

namespace dgcc::kernels::DGCC_ELEMENT {

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks these up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(DGCC_NAME(mark), mark_cells)
DGCC_KERNEL(DGCC_NAME(join_states), join_states)
DGCC_KERNEL(DGCC_NAME(spread_traces), spread_traces)
DGCC_KERNEL(DGCC_NAME(collect_fluxes), collect_fluxes)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// The entry points that only a program which measures has.

#include "templates/measuring/probes.h"
#include "templates/measuring/rates.h"
#include "templates/measuring/statistics.h"
#include "templates/measuring/survey.h"

namespace dgcc::kernels::DGCC_ELEMENT {

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks these up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(DGCC_NAME(survey), survey_cells)
DGCC_KERNEL(DGCC_NAME(probe), read_probes)
DGCC_KERNEL(DGCC_NAME(statistics), update_statistics)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels::DGCC_ELEMENT

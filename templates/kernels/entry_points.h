#pragma once

// The kernels of one kind of element, as runtime/solver/launcher.cpp names them.

#include "templates/kernels/detect.h"
#include "templates/kernels/evaluate.h"
#include "templates/kernels/first_stage.h"
#include "templates/kernels/levels.h"
#include "templates/kernels/lists.h"
#include "templates/kernels/place.h"
#include "templates/kernels/project.h"
#include "templates/kernels/stage.h"
#include "templates/kernels/traces.h"

namespace dgcc::kernels::DGCC_ELEMENT {

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks these up by name.
// The stage takes as long to compile as all the rest, so Clang compiles the two halves at once.
#if !defined(DGCC_HALF) || DGCC_HALF == 0
DGCC_MAIN_KERNEL(DGCC_NAME(stage), run_stage)
#endif
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(DGCC_NAME(traces), store_viscous_traces)
DGCC_KERNEL(DGCC_NAME(first_stage), run_first_stage)
DGCC_KERNEL(DGCC_NAME(detect), detect_viscosity)
DGCC_KERNEL(DGCC_NAME(project), project_initial)
DGCC_KERNEL(DGCC_NAME(place), place_values)
DGCC_KERNEL(DGCC_NAME(evaluate), evaluate_points)
#ifdef DGCC_HAS_FLOOR
DGCC_KERNEL(DGCC_NAME(pools), store_pools)
DGCC_KERNEL(DGCC_NAME(levels), store_levels)
#endif
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels::DGCC_ELEMENT

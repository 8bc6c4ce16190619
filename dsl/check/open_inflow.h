#pragma once

#include "dsl/check.h"
#include "dsl/check/findings.h"
#include "dsl/check/probe.h"

namespace dgcc::dsl {

/// Whether a boundary's outside state reads the inside one, so that it may leave waves without
/// data.
bool may_be_open(const Law& law, const Boundary& boundary);

/// Warns, once for each side, if a wave enters faster than `least_speed` and the outside state only
/// repeats the inside one for it. The cell's polynomial is then carried in from ever further
/// outside. Where all components diffuse, a given diffusive flux serves as data.
void warn_of_open_inflow(const Probe& probe, const BoundaryPoint& face, const PointValues& inside,
                         double least_speed, Findings& findings);

}  // namespace dgcc::dsl

#pragma once

#include "dsl/check.h"

namespace dgcc::dsl {

/// The solver keeps an `equilibrium` at rest whatever the law says, so one that the law would move
/// is an Error. One that is read from data, and is nearly right, gets a Warning.
void check_equilibrium(const Probe& probe, const CheckPoints& points, Findings& findings);

}  // namespace dgcc::dsl

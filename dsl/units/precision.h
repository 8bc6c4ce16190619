#pragma once

#include <vector>

#include "dsl/check.h"
#include "dsl/units/choose_units.h"

namespace dgcc::dsl {

/// Works out the law's expressions on its data twice: in double precision as they are written, and
/// in single precision as the kernels have them. Gives a warning for each statement whose values
/// overflow, vanish or drown in round-off.
std::vector<Diagnostic> check_single_precision(const Law& law, const Domain& domain,
                                               const CheckPoints& points);

}  // namespace dgcc::dsl

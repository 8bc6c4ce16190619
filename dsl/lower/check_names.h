#pragma once

#include "dsl/lower/references.h"

namespace dgcc::dsl {

/// Reports unknown names, wrong numbers of arguments and recursion, also in functions that are
/// never called and in branches that this dimension does not take.
References check_names(const Definitions& definitions, Report& report);

}  // namespace dgcc::dsl

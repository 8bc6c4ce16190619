#pragma once

#include "dsl/lower/references.h"

namespace dgcc::dsl {

/// Reports unknown names, wrong numbers of arguments and recursion, also in functions that are
/// never called and in branches that this dimension does not take.
References check_names(const Definitions& definitions, Report& report);

/// "'f' takes 2 arguments, but this gives 3", with a hint if a decimal comma may be the cause.
Problem wrong_argument_count(const Expression& call, const std::string& expected);

}  // namespace dgcc::dsl

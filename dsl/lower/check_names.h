#pragma once

#include <set>

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

/// Reports unknown names, wrong numbers of arguments and recursion, also in functions that are
/// never called and in branches that this dimension does not take. Returns the definitions that
/// some expression names.
std::set<const Statement*> check_names(const Definitions& definitions, Report& report);

/// "'f' takes 2 arguments, but this gives 3", with a hint if a decimal comma may be the cause.
Problem wrong_argument_count(const Expression& call, const std::string& expected);

}  // namespace dgcc::dsl

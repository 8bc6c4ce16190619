#pragma once

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

/// Reports each `name = value` whose name is no setting. What it should be depends on the whole
/// program: on what the name is there, on whether anything reads it, and on what is given already.
void report_strays(const Definitions& definitions, Report& report);

}  // namespace dgcc::dsl

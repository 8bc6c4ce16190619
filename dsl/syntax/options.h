#pragma once

#include <string>

#include "dsl/syntax/definitions.h"

namespace dgcc::dsl {

/// Takes in `--set name=expression` as a last file of one statement, so errors point into its text.
void add_option(Definitions& definitions, const std::string& name, const std::string& expression,
                Report& report);

}  // namespace dgcc::dsl

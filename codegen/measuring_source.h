#pragma once

#include <string>

#include "dsl/law.h"

namespace dgcc::codegen {

/// The counts and the point functions that templates/measuring/ expects.
std::string measuring_source(const dsl::Law& law);

}  // namespace dgcc::codegen

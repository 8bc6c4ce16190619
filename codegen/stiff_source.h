#pragma once

#include <string>

#include "dsl/law.h"

namespace dgcc::codegen {

/// The constants and point functions that templates/stiff/ reads.
std::string stiff_source(dsl::Law law);

}  // namespace dgcc::codegen

#pragma once

#include <vector>

#include "api/library/law_setup.h"

namespace dgcc::api {

/// The compiler's warnings, and the faults that show on states from the initial and boundary data.
std::vector<Diagnostic> findings(const LawSetup& setup);

}  // namespace dgcc::api

#pragma once

#include <vector>

#include "api/library/law_setup.h"

namespace dgcc::api {

/// The compiler's warnings, and the faults that show on states from the initial and boundary data.
std::vector<Diagnostic> findings(const LawSetup& setup);

/// The part of those that says what single precision cannot hold.
std::vector<Diagnostic> precision_warnings(const LawSetup& setup);

}  // namespace dgcc::api

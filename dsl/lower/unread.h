#pragma once

#include <vector>

#include "dsl/lower/references.h"

namespace dgcc::dsl {

/// Warns of each param of the user's that nothing reads, and of a `let` or `fn` likewise where its
/// name shows that it was meant as a setting.
std::vector<Diagnostic> unread_definitions(const Definitions& definitions,
                                           const References& references);

}  // namespace dgcc::dsl

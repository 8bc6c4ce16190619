#pragma once

#include <vector>

#include "dsl/lower/references.h"

namespace dgcc::dsl {

/// Warns where a program seems to give a used law's field, and the law does not see it: a name of
/// its own hides the field, or it has replaced the source that reads it.
std::vector<Diagnostic> unheeded_fields(const Definitions& definitions,
                                        const References& references);

}  // namespace dgcc::dsl

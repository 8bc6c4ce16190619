#pragma once

#include <string>

#include "dsl/law.h"

namespace dgcc::codegen {

/// The law's counts, which templates/law/inputs.h and the kernels expect.
std::string law_constants(const dsl::Law& law);

/// The point functions that the kernels call, in a namespace `law`.
std::string law_functions(const dsl::Law& law);

std::vector<dsl::NodeId> values_of(const std::vector<dsl::Quantity>& quantities);

}  // namespace dgcc::codegen

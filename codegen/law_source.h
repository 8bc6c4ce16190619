#pragma once

#include <string>

#include "dsl/law.h"

namespace dgcc::codegen {

/// The law's counts, which templates/law/inputs.h and the kernels expect.
std::string law_constants(const dsl::Law& law);

/// The point functions that the kernels call, in a namespace `law`.
std::string law_functions(const dsl::Law& law);

std::vector<dsl::NodeId> values_of(const std::vector<dsl::Quantity>& quantities);

/// The numerical flux, and after it the face's wave speed.
std::vector<dsl::NodeId> face_roots(const dsl::Law& law);

}  // namespace dgcc::codegen

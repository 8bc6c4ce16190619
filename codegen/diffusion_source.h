#pragma once

#include <string>
#include <vector>

#include "dsl/law.h"

namespace dgcc::codegen {

/// How many values the kernels differentiate.
int carrier_count(const dsl::Law& law);
std::vector<int> diffusing_components(const dsl::Law& law);

/// For generated/law_facts.h and generated/law.h. A law without diffusion gets empty functions.
std::string diffusion_constants(const dsl::Law& written);
std::string diffusion_functions(dsl::Law written);

}  // namespace dgcc::codegen

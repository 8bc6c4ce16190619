#pragma once

#include <string>
#include <vector>

#include "dsl/law.h"

namespace dgcc::codegen {

std::vector<int> diffusing_components(const dsl::Law& law);

/// For generated/law_facts.h and generated/law.h. A law without diffusion gets empty functions.
std::string diffusion_constants(dsl::Law law);
std::string diffusion_functions(dsl::Law law);

}  // namespace dgcc::codegen

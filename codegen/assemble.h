#pragma once

#include <string>

#include "dsl/law.h"
#include "runtime/solver/plan.h"

namespace dgcc::codegen {

/// Every kernel of a solve as one C++20 source that includes nothing. The params' values and the
/// mesh's cells are not part of it, so it serves, and is cached, for all of them.
std::string assemble(const dsl::Law& law, kernels::Detector detector,
                     const runtime::KernelPlan& plan);

}  // namespace dgcc::codegen

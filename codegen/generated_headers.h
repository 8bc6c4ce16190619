#pragma once

#include <map>
#include <string>

#include "dsl/law.h"
#include "runtime/solver/plan.h"

namespace dgcc::codegen {

/// Texts by the names under which the templates include them, such as `generated/law.h`.
using Headers = std::map<std::string, std::string>;

/// All that the templates know of the target, the law and one kind of element.
Headers generated_headers(const dsl::Law& law, kernels::Detector detector,
                          const runtime::KernelPlan& plan, const runtime::ElementPlan& element);

}  // namespace dgcc::codegen

#pragma once

#include <string>

#include "runtime/solver/plan.h"

namespace dgcc::codegen {

/// The sizes and tables that the templates expect.
std::string element_tables(const runtime::ElementPlan& plan);

}  // namespace dgcc::codegen

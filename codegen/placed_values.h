#pragma once

#include <vector>

#include "dsl/law.h"

namespace dgcc::codegen {

/// The largest parts of the source that read only position and params, and cost more to work out
/// than to load. The kernels keep them for each point.
std::vector<dsl::NodeId> placed_values(const dsl::Law& law);

}  // namespace dgcc::codegen

#pragma once

#include <optional>
#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

/// `roots` in the state whose one component is `depth`, while all others are zero.
std::vector<NodeId> at_rest(Law& law, const std::vector<NodeId>& roots, int component,
                            NodeId depth);

/// Finds a floor by trying the flux and the products at rest, with several depths, coefficients and
/// params: a slope of the depth has to do the same as a fixed multiple of each coefficient's.
std::optional<Floor> find_floor(Law& law);

}  // namespace dgcc::dsl

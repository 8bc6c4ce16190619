#pragma once

#include <optional>
#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

/// A cheaper node with the value of `op` on `operands`, where one is known.
std::optional<NodeId> fold(Graph& graph, Op op, const std::vector<NodeId>& operands);

}  // namespace dgcc::dsl

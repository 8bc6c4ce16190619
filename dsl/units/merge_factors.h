#pragma once

#include <vector>

#include "dsl/graph.h"
#include "dsl/units/known.h"

namespace dgcc::dsl {

/// `roots`, which one function computes, with fewer conversions: a power of two moves down to where
/// it joins another factor, or serves several products. That changes no rounding.
std::vector<NodeId> merge_factors(Graph& graph, KnownTable& known, std::vector<NodeId> roots);

}  // namespace dgcc::dsl

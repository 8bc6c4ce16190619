#pragma once

// The parts that a law's coefficients play, as far as its graph proves them.

#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

/// Whether a function of position has a step in its formula.
bool may_jump(const Graph& graph, NodeId root);

/// Fills in each coefficient's role.
void assign_roles(Law& law);

/// The law's equilibrium by its formulas, and not as the cells hold it.
std::vector<NodeId> written_equilibrium(const Law& law);

/// All that is worked out at points, but for what lies on a face.
std::vector<NodeId*> point_roots(Law& law);
/// The rest of what they work out.
std::vector<NodeId*> two_sided_roots(Law& law);
std::vector<NodeId> values_at(const std::vector<NodeId*>& roots);

}  // namespace dgcc::dsl

#pragma once

#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

/// Bounds on the eigenvalues of a wave matrix, valid where they are real.
struct SpeedBounds {
  NodeId slowest;
  NodeId fastest;
  NodeId largest;  ///< In magnitude.
};

/// From the wave matrix. Exact for one and for two coupled components.
SpeedBounds derive_speeds(Graph& graph, const std::vector<NodeId>& matrix, int size);

/// The largest `speed` between the inputs State and Outside. A convex speed is largest at an end.
/// Any other is also sampled in between: closely where it reads one component, and at the middle
/// where it is the derived speed of a system. A given speed of a system is taken at the ends.
NodeId speed_between(Graph& graph, NodeId speed, const std::vector<NodeId>& normal_flux,
                     bool is_derived);

}  // namespace dgcc::dsl

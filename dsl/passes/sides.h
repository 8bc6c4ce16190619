#pragma once

// The two sides of a face. Each has its own state and its own coefficients.

#include <vector>

#include "dsl/passes/substitute.h"

namespace dgcc::dsl {

/// The indices of one kind of input that `roots` read, rising.
std::vector<int> indices_in(const Graph& graph, const std::vector<NodeId>& roots, Input input);

/// `roots` at a share of the straight path from the inside (0) to the outside (1).
std::vector<NodeId> on_path(Graph& graph, const std::vector<NodeId>& roots, double share);
inline std::vector<NodeId> at_outside(Graph& graph, const std::vector<NodeId>& roots) {
  return on_path(graph, roots, 1);
}

/// `roots` with the coefficients of a share of that path, and the state as it is.
std::vector<NodeId> with_coefficients(Graph& graph, const std::vector<NodeId>& roots, double share);

/// Their mean over a cell, where they are linear in the coefficients and read nothing else.
std::vector<NodeId> mean_over_cell(Graph& graph, const std::vector<NodeId>& roots);

/// The coefficients in `roots`, as a state made from one side has them. One that is made from both
/// gets their mean.
std::vector<NodeId> coefficients_of(Graph& graph, const std::vector<NodeId>& roots,
                                    const std::vector<NodeId>& state);
/// `roots` at another state, with those coefficients.
std::vector<NodeId> at_side(Graph& graph, const std::vector<NodeId>& roots,
                            const std::vector<NodeId>& state);

}  // namespace dgcc::dsl

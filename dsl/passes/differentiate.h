#pragma once

#include <exception>
#include <vector>

#include "dsl/passes/substitute.h"

namespace dgcc::dsl {

/// Thrown where the derivative of a `cpp` function is needed.
struct NoDerivative : std::exception {
  explicit NoDerivative(int index) : function(index) {}
  int function;
};

/// The rates of change of `roots`, given those of the inputs; inputs left out stand still.
/// At a kink or a jump the result is one of the one-sided derivatives, or their mean.
std::vector<NodeId> differentiate(Graph& graph, const std::vector<NodeId>& roots,
                                  const Substitution& rates);

/// The partial derivatives by one input.
std::vector<NodeId> differentiate(Graph& graph, const std::vector<NodeId>& roots, Input input,
                                  int index = 0);

/// [row * size + column]: the derivatives of one root for each state component by the state.
std::vector<NodeId> jacobian(Graph& graph, const std::vector<NodeId>& roots);

}  // namespace dgcc::dsl

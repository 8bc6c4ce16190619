#pragma once

#include <map>
#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

/// For each kind of input that is replaced, the node that stands for each index.
using Substitution = std::map<Input, std::vector<NodeId>>;

enum class Zeros {
  Ordinary,
  Absorb,  ///< A product, quotient or minimum with a constant zero is zero.
};

/// `roots` with all the replacements made at once.
std::vector<NodeId> substitute(Graph& graph, const std::vector<NodeId>& roots,
                               const Substitution& substitution, Zeros zeros = Zeros::Ordinary);

/// `roots` with these nodes replaced. What lies under one of them is left as it is.
std::vector<NodeId> replace_nodes(Graph& graph, const std::vector<NodeId>& roots,
                                  const std::map<NodeId, NodeId>& images,
                                  Zeros zeros = Zeros::Ordinary);

/// `roots` at another state.
std::vector<NodeId> at_state(Graph& graph, const std::vector<NodeId>& roots,
                             const std::vector<NodeId>& state);

}  // namespace dgcc::dsl

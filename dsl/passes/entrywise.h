#pragma once

#include <algorithm>
#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

using Nodes = std::vector<NodeId>;

/// Arithmetic on lists of nodes, entry by entry. A constant zero is an absent term.
class Entrywise {
 public:
  explicit Entrywise(Graph& target) : graph(target) {}

  /// Entries of `a` beyond the end of `b` stay as they are.
  Nodes sum(Nodes a, const Nodes& b) {
    for (std::size_t i = 0; i < b.size(); ++i) a[i] = graph.add(a[i], b[i]);
    return a;
  }
  Nodes difference(Nodes a, const Nodes& b) {
    for (std::size_t i = 0; i < b.size(); ++i) {
      a[i] = a[i] == b[i] ? graph.constant(0) : graph.sub(a[i], b[i]);
    }
    return a;
  }
  Nodes scaled(Nodes a, NodeId factor) {
    for (NodeId& entry : a) entry = graph.sparse_mul(entry, factor);
    return a;
  }
  bool are_zero(const Nodes& a) const {
    return std::ranges::all_of(a, [&](NodeId id) { return graph.is_constant(id, 0); });
  }

  Graph& graph;
};

}  // namespace dgcc::dsl

#pragma once

#include <vector>

#include "dsl/graph.h"

namespace dgcc::dsl {

/// The dot product of a vector of `dim` entries and the normal, with the factors that its entries
/// share taken out: `m_x * u + p * [1, 0]` gives `m_x * dot(u, normal) + p * normal[0]`. Rows of a
/// flux then share the dot products. This changes the rounding, like any reordering of a sum.
NodeId dot_normal(Graph& graph, const std::vector<NodeId>& vector);

/// `dot_normal` for each row of a matrix of `dim` columns.
std::vector<NodeId> rows_dot_normal(Graph& graph, const std::vector<NodeId>& matrix, int dim);

/// The same along any vector.
std::vector<NodeId> rows_dot(Graph& graph, const std::vector<NodeId>& matrix,
                             const std::vector<NodeId>& direction);

}  // namespace dgcc::dsl

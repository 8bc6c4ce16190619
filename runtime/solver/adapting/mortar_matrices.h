#pragma once

#include "runtime/element/element.h"

namespace dgcc::runtime {

/// Between a whole face and its parts, whose values follow each other. They serve every element of
/// a mesh.
struct MortarMatrices {
  explicit MortarMatrices(const Element& element);

  Matrix nodes_to_parts;   ///< [part][node], from [node]
  Matrix parts_to_nodes;   ///< The L2 projection back.
  Matrix nodes_to_points;  ///< Of one face.
  Matrix points_to_parts;  ///< [part][point], from [point]
  /// From values whose mean over each part is its integral, to such for the whole face. Their
  /// integrals with every polynomial of the whole face stay the same.
  Matrix parts_to_points;
};

}  // namespace dgcc::runtime

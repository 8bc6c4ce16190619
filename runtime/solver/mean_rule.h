#pragma once

#include <span>
#include <vector>

#include "runtime/element/element.h"
#include "runtime/mesh/cell_map.h"

namespace dgcc::runtime {

/// Gives the integrals that the kernels conserve. It is exact for a basis function times the
/// Jacobian; with a weight, only the kernels' own rule conserves.
class MeanRule {
 public:
  MeanRule(const Element& element, bool weighted);

  const std::vector<CellMap>& maps() const { return maps_; }
  /// [node]: its function's integral, over the reference element's volume. The cell's Lagrange
  /// nodes are `nodes` of `points`, and `weights` are at the points of `maps`, or empty.
  std::vector<Wide> integrals(std::span<const Point> points, std::span<const std::int32_t> nodes,
                              std::span<const double> weights) const;

 private:
  Rule rule_;
  std::vector<CellMap> maps_;
  Matrix values_;
};

}  // namespace dgcc::runtime

#pragma once

#include <vector>

#include "runtime/mesh/placed_cell.h"
#include "runtime/solver/mean_rule.h"
#include "runtime/solver/parts.h"

namespace dgcc::runtime {

/// What the kernels conserve, for any cell that halving can give.
class NodalVolumes {
 public:
  NodalVolumes(const SolverParts& parts, Weight weight);

  /// [node]: its function's integral, with the weight.
  std::vector<double> operator()(const PlacedCell& cell) const;

 private:
  const SolverParts& parts_;
  Weight weight_;
  std::vector<MeanRule> rules_;
  std::vector<std::vector<double>> of_reference_;  ///< For an affine element, with a Jacobian of 1.
};

}  // namespace dgcc::runtime

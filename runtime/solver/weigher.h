#pragma once

#include <vector>

#include "runtime/mesh/cell_map.h"
#include "runtime/solver/plan.h"

namespace dgcc::runtime {

/// A weight's values at the kernels' quadrature points, for a law that has one. An unusable value
/// is an InputError.
class Weigher {
 public:
  /// The mesh is in the user's units.
  Weigher(const Mesh& mesh, const KernelPlan& plan, const Weight& weight);

  std::vector<double> inside(int cell) const;
  /// The same from both sides, so that they conserve.
  std::vector<double> on_face(int cell, int face) const;

 private:
  struct Maps {
    std::vector<CellMap> volume;
    std::vector<std::vector<CellMap>> faces;
  };

  const Mesh& mesh_;
  const KernelPlan& plan_;
  const Weight& weight_;
  std::vector<Maps> maps_;                         ///< [element]
  mutable std::vector<std::vector<int>> matches_;  ///< [orientation], once it is met.
};

/// A power of two near the weight's size, the same on all ranks.
double typical_weight(const Mesh& mesh, const Weight& weight);

}  // namespace dgcc::runtime

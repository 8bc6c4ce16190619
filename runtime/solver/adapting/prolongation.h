#pragma once

#include <span>
#include <vector>

#include "runtime/element/element.h"
#include "runtime/mesh/halving.h"
#include "runtime/solver/plain_matrix.h"

namespace dgcc::runtime {

/// Carries polynomials between a reference element and its children, whose values follow each other
/// as [child][node][column]. Constants stay exactly as they are.
class Prolongation {
 public:
  Prolongation(const Element& element, const Halving& cut);

  std::vector<double> to_children(std::span<const double> parent) const;
  /// The L2 projection.
  std::vector<double> to_parent(std::span<const double> children) const;

 private:
  /// Adds one child's map of `values` less `base` to `sums`.
  void add_mapped(const std::vector<PlainMatrix>& matrices, int child,
                  std::span<const double> values, std::span<const double> base, double* sums) const;

  std::size_t nodes_;
  int children_;
  int axes_;  ///< Quads and hexes take an interval's matrices along each; the others have one.
  std::vector<PlainMatrix> down_, up_;
};

}  // namespace dgcc::runtime

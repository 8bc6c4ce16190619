#pragma once

#include <span>
#include <vector>

#include "runtime/element/element.h"

namespace dgcc::runtime {

/// The mass matrix of cells with a weight, as templates/element/mass.h inverts it. `inside` is the
/// weight at the volume's points.
class WeightedMass {
 public:
  /// The element must outlive it.
  explicit WeightedMass(const Element& element) : element_(element) {}

  /// The weight-adjusted inverse is stiff where a point lies near an axis, but a hex's own is too
  /// large to keep.
  static bool is_dense(const Element& element) {
    return !element.has_diagonal_mass() && element.kind.shape != Shape::Hex;
  }

  /// The inverse, times the reference element's mass matrix.
  Matrix relative_inverse(std::span<const double> inside);

  /// For each face, how much faster it damps jumps than without the weight; at least 1. It does so
  /// where its weight exceeds that of the cell's mass, as beside an axis.
  std::vector<double> stiffenings(std::span<const double> inside,
                                  const std::vector<std::vector<double>>& on_faces);

 private:
  void make_tables();
  Matrix mass(std::span<const double> inside) const;
  /// [face]: the largest ratio of a polynomial's squares there to its mass.
  std::vector<double> trace_ratios(std::span<const double> inside,
                                   const std::vector<std::vector<double>>& on_faces) const;

  const Element& element_;
  Matrix values_, plain_mass_;  ///< If it is dense.
  /// [face]: to its points from the nodes if it is dense, and else from the volume's points.
  std::vector<Matrix> traces_;
  std::vector<double> plain_ratios_;
};

}  // namespace dgcc::runtime

#pragma once

#include <map>
#include <vector>

#include "runtime/solver/adapting/mortar_matrices.h"
#include "runtime/solver/plain_matrix.h"

namespace dgcc::runtime {

/// Carries a polynomial across a mortar on the host, as the kernels carry the state. A face's
/// values are those at its points, and then at its nodes.
class MortarValues {
 public:
  explicit MortarValues(const Element& element) : MortarValues(element, MortarMatrices(element)) {}

  /// In the order of a finer cell's face, which has this orientation.
  std::vector<double> on_part(std::span<const double> whole, int part, std::uint8_t orientation);
  std::vector<double> on_whole(const std::vector<std::vector<double>>& parts) const;

 private:
  MortarValues(const Element& element, const MortarMatrices& matrices);
  std::vector<double> with_points(const std::vector<double>& nodes) const;

  const Element& element_;
  PlainMatrix nodes_to_parts_, parts_to_nodes_, nodes_to_points_;
  std::map<int, std::vector<int>> matches_;
};

}  // namespace dgcc::runtime

#pragma once

#include <vector>

#include "runtime/solver/plan.h"

namespace dgcc::runtime {

/// The offsets of a face's values from its cell's first, in the order in which a neighbour wants
/// them. Each map is made when it is first asked for.
class FaceMaps {
 public:
  /// In place of an element: the values of one face alone, or those of a mortar's parts.
  static constexpr int lone_face = -1;
  static constexpr int mortar_parts = -2;

  explicit FaceMaps(const KernelPlan& plan);

  /// Where a map starts in `all()`: for the state's nodes, or for the traces' points.
  unsigned find(bool of_points, int element, int face, std::uint8_t orientation);
  const std::vector<unsigned>& all() const { return maps_; }

 private:
  const KernelPlan& plan_;
  std::vector<unsigned> maps_;
  std::vector<int> starts_;
};

}  // namespace dgcc::runtime

#include "runtime/solver/face_maps.h"

namespace dgcc::runtime {

FaceMaps::FaceMaps(const KernelPlan& plan)
    : plan_(plan), starts_((plan.elements.size() - mortar_parts) * 6 * 256 * 2, -1) {}

unsigned FaceMaps::find(bool of_points, int element, int face, std::uint8_t orientation) {
  int& start = starts_[(((element - mortar_parts) * 6 + face) * 256 + orientation) * 2 + of_points];
  if (start >= 0) return start;
  start = static_cast<int>(maps_.size());
  const ElementPlan& plan = plan_.elements[std::max(element, 0)];
  const int stride = plan.sizes.components * plan_.lanes;
  const std::vector<int> matches = of_points ? plan.element.matching_points(orientation)
                                             : plan.element.matching_nodes(orientation);
  for (const int i : matches) {
    const bool is_in_turn = of_points || element < 0;
    maps_.push_back(stride *
                    (is_in_turn ? face * matches.size() + i : plan.element.face_nodes[face][i]));
  }
  // Any face may be asked for the node that only a mortar has.
  if (plan.sizes.has_mortars())
    maps_.push_back(element == mortar_parts ? stride * kernels::MortarLayout(plan.sizes).safe_node
                                            : 0);
  return start;
}

}  // namespace dgcc::runtime

#include "runtime/solver/adapting/nodal_volumes.h"

#include <algorithm>

#include "runtime/mesh/lattice.h"
#include "runtime/solver/weight_check.h"

namespace dgcc::runtime {

NodalVolumes::NodalVolumes(const SolverParts& parts, Weight weight)
    : parts_(parts), weight_(std::move(weight)) {
  for (const ElementPlan& plan : parts.plan.elements) {
    const ElementKind& kind = plan.element.kind;
    const MeanRule& rule = rules_.emplace_back(plan.element, parts.plan.weighted);
    const std::vector<Point>& points = node_lattice(kind.shape, kind.geometry_order).positions;
    const std::vector<Wide> shares = rule.integrals(points, in_turn(points.size()), {});
    of_reference_.emplace_back(shares.begin(), shares.end());
  }
}

std::vector<double> NodalVolumes::operator()(const PlacedCell& cell) const {
  const int index = parts_.plan.index_of(cell.kind);
  const MeanRule& rule = rules_[index];
  double factor = reference_measure(cell.kind.shape, dimension(cell.kind.shape));
  std::vector<double> volumes = of_reference_[index];
  if (parts_.plan.elements[index].sizes.affine) {
    factor *= determinant(cell(rule.maps()[0]).jacobian);
  } else {
    std::vector<double> weights;
    for (std::size_t point = 0; weight_.at && point < rule.maps().size(); ++point)
      weights.push_back(
          weight_inside(*parts_.coarse_mesh, weight_, cell(rule.maps()[point]).position));
    std::ranges::copy(rule.integrals(cell.points, cell.nodes, weights), volumes.begin());
  }
  for (double& volume : volumes) volume *= factor;
  return volumes;
}

}  // namespace dgcc::runtime

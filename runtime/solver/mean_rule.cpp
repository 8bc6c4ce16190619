#include "runtime/solver/mean_rule.h"

#include "runtime/solver/geometry.h"

namespace dgcc::runtime {

MeanRule::MeanRule(const Element& element, bool weighted)
    : rule_(weighted
                ? element.volume
                : quadrature(element.kind.shape, element.order + element.kind.jacobian_degree())),
      maps_(maps_at(element.kind, rule_.points)),
      values_(element.basis.values(rule_.points)) {}

std::vector<Wide> MeanRule::integrals(std::span<const Point> points,
                                      std::span<const std::int32_t> nodes,
                                      std::span<const double> weights) const {
  std::vector<Wide> sums(values_.columns);
  for (int point = 0; point < rule_.size(); ++point) {
    const Wide weight = rule_.weights[point] * (weights.empty() ? 1 : weights[point]) *
                        determinant(maps_[point](points, nodes).jacobian);
    for (int node = 0; node < values_.columns; ++node) sums[node] += weight * values_(point, node);
  }
  return sums;
}

}  // namespace dgcc::runtime

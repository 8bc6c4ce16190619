#include "runtime/solver/adapting/basin.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace dgcc::runtime {

Basin::Tables::Tables(const Element& element)
    : at_checked(element.basis.values(element.checked_points())),
      projection(element.basis.projection(element.volume)),
      shares(transpose(element.basis.projection(element.volume))) {}

Basin::Basin(const Tables& tables, std::vector<double> floor, std::span<const double> nodal_volumes)
    : tables_(&tables),
      at_nodes_(std::move(floor)),
      at_points_(tables.at_checked(at_nodes_)),
      point_areas_(tables.shares.rows()),
      area_(std::reduce(nodal_volumes.begin(), nodal_volumes.end())),
      floor_volume_(
          std::inner_product(at_nodes_.begin(), at_nodes_.end(), nodal_volumes.begin(), 0.0)),
      highest_(std::ranges::max(at_points_)) {
  tables.shares.add_product(nodal_volumes.data(), 1, point_areas_.data());
  at_points_.resize(point_areas_.size());
  lowest_ = std::ranges::min(at_points_);
}

std::vector<double> Basin::depths_at(double level) const {
  std::vector<double> depths = level > highest_ ? at_nodes_ : at_points_;
  for (double& depth : depths) depth = std::max(level - depth, 0.0);
  return level > highest_ ? depths : tables_->projection(depths);
}

double Basin::volume_at(double level) const {
  double volume = 0;
  for (std::size_t point = 0; point < at_points_.size(); ++point)
    volume += point_areas_[point] * std::max(level - at_points_[point], 0.0);
  return volume;
}

double Basin::level_holding(std::span<const Basin> basins, double volume) {
  double area = 0;
  double level = volume;
  for (const Basin& basin : basins) {
    area += basin.area_;
    level += basin.floor_volume_;
  }
  level /= area;
  // Newton's method comes down to it, as the volume is convex and piecewise linear.
  while (true) {
    double covered = 0;
    double held = 0;
    for (const Basin& basin : basins) {
      held += basin.volume_at(level);
      for (std::size_t point = 0; point < basin.at_points_.size(); ++point)
        covered += level > basin.at_points_[point] ? basin.point_areas_[point] : 0;
    }
    const double next = level - (held - volume) / covered;
    if (!(covered > 0 && next < level)) return level;
    level = next;
  }
}

}  // namespace dgcc::runtime

#pragma once

#include <span>
#include <vector>

#include "runtime/solver/plain_matrix.h"
#include "runtime/solver/plan.h"

namespace dgcc::runtime {

/// A cell's floor, and the water that it holds at each level, as templates/terms/shore.h reckons
/// it.
class Basin {
 public:
  struct Tables {
    explicit Tables(const Element& element);

    PlainMatrix at_checked, projection, shares;
  };

  /// From the floor's heights at the nodes, and their functions' integrals.
  Basin(const Tables& tables, std::vector<double> floor, std::span<const double> nodal_volumes);

  double area() const { return area_; }
  double lowest() const { return lowest_; }
  bool is_covered_by(double volume) const { return volume + floor_volume_ > highest_ * area_; }
  /// [node]
  std::vector<double> depths_at(double level) const;
  double volume_at(double level) const;

  /// The one level at which some basins together hold a volume.
  static double level_holding(std::span<const Basin> basins, double volume);

 private:
  const Tables* tables_;
  std::vector<double> at_nodes_, at_points_, point_areas_;
  double area_ = 0, floor_volume_ = 0, lowest_ = 0, highest_ = 0;
};

}  // namespace dgcc::runtime

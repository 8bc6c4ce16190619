#include "runtime/solver/adapting/finest_integrals.h"

#include <algorithm>
#include <cmath>

#include "runtime/mesh/forest.h"

namespace dgcc::runtime {

std::vector<double> FinestIntegrals::operator()(const Leaf& leaf, const PlacedCell& cell,
                                                std::vector<double> own) {
  if (leaf.level >= finest_level_) return own;
  if (const auto known = known_.find(leaf); known != known_.end()) return known->second;
  const Halving& cut = halving_for(cell.kind, cell.points);
  std::vector<std::vector<Point>> points(child_count(cut.shape));
  std::vector<std::vector<double>> parts;
  const auto child = [&](int k) { return PlacedCell{cell.kind, cell.root, points[k], cell.nodes}; };
  const auto sum = [&] {
    std::vector<double> total(own.size());
    for (const auto& part : parts) std::ranges::transform(total, part, total.begin(), std::plus());
    return total;
  };
  for (int k = 0; k < std::ssize(points); ++k) {
    append_child_points(cut, cell.kind.geometry_order, k, cell.points, points[k]);
    parts.push_back(integrate_(child(k)));
  }
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-14 * std::abs(a); };
  if (!smooth_ || !std::ranges::equal(own, sum(), is_close)) {
    for (int k = 0; k < std::ssize(points); ++k)
      parts[k] = (*this)(leaf.child(k), child(k), parts[k]);
    own = sum();
  }
  // The last level but one is quick to work out again, and has most of the cells.
  if (leaf.level + 1 < finest_level_) known_[leaf] = own;
  return own;
}

}  // namespace dgcc::runtime

#include "dsl/check/state_derivative.h"

#include <algorithm>
#include <cmath>

#include "dsl/passes/differentiate.h"

namespace dgcc::dsl {

StateDerivative::StateDerivative(Law& law, const std::vector<NodeId>& roots) : values_(law, roots) {
  try {
    const std::vector<NodeId> entries = jacobian(law.graph, roots);
    exact_.emplace(law, entries);
    may_vary_ = law.graph.depends_on(entries, Input::State);
  } catch (const NoDerivative&) {
    exact_.reset();
  } catch (const GraphTooLarge&) {
    exact_.reset();
  }
}

std::vector<double> StateDerivative::matrix(PointValues point) const {
  if (exact_) return (*exact_)(point);
  const std::size_t size = point.state.size();
  double largest = 0;
  for (const double value : point.state) largest = std::max(largest, std::abs(value));
  point.mean = point.state;
  std::vector<double> entries(size * size);
  for (std::size_t column = 0; column < size; ++column) {
    const double centre = point.state[column];
    const double step = 1e-7 * (largest > 0 ? std::max(std::abs(centre), 1e-3 * largest) : 1);
    point.state[column] = centre + step;
    const std::vector<double> above = values(point);
    point.state[column] = centre - step;
    const std::vector<double> below = values(point);
    point.state[column] = centre;
    for (std::size_t row = 0; row < size; ++row) {
      entries[row * size + column] = (above[row] - below[row]) / (2 * step);
    }
  }
  return entries;
}

}  // namespace dgcc::dsl

#include "runtime/element/stability.h"

#include <algorithm>

namespace dgcc::runtime {
namespace {

/// The largest ratio of a polynomial's mean square on all faces to that in the element; on quads
/// and hexes, for the two faces of one axis.
double trace_constant(const Element& element) {
  const Shape shape = element.kind.shape;
  return (element.order + 1) * (element.order + 1 + (is_tensor(shape) ? 1 : dimension(shape)));
}

}  // namespace

double advective_constant(const Element& element) { return trace_constant(element); }

// Twice what stability needs on intervals. A larger one only shortens the time step.
double penalty_constant(const Element& element) { return trace_constant(element) / 4; }

double viscous_radius(const Element& element, std::span<const double> inverse_heights,
                      std::span<const double> penalties) {
  const std::size_t together = is_tensor(element.kind.shape) ? 2 : penalties.size();
  double sum = 0;
  for (std::size_t first = 0; first < penalties.size(); first += together) {
    double largest = 0;
    for (std::size_t face = first; face < first + together; ++face) {
      largest = std::max(largest, inverse_heights[face] * penalties[face]);
    }
    sum += largest;
  }
  return 1.7 * trace_constant(element) * sum;
}

}  // namespace dgcc::runtime

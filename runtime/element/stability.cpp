#include "runtime/element/stability.h"

#include <algorithm>

#include "runtime/element/polynomials.h"

namespace dgcc::runtime {
namespace {

/// The largest ratio of a polynomial's squares on all faces of a simplex to those inside it, where
/// every height is 1.
double largest_trace_ratio(const Element& simplex) {
  const Shape shape = simplex.kind.shape;
  const auto indices = lattice(shape, simplex.order);
  std::vector<Matrix> traces;
  std::vector<Wide> weights;
  for (int face = 0; face < face_count(shape); ++face) {
    const Rule rule = simplex.rule_on_face(face);
    Matrix& values = traces.emplace_back(rule.size(), static_cast<int>(indices.size()));
    for (int point = 0; point < values.rows; ++point) {
      weights.push_back(dimension(shape) * rule.weights[point]);
      for (int mode = 0; mode < values.columns; ++mode) {
        values(point, mode) =
            orthonormal_polynomial(shape, indices[mode], rule.points[point]).value;
      }
    }
  }
  const Matrix all = stacked(traces);
  return static_cast<double>(
      symmetric_spectrum(scale_columns(transpose(all), weights) * all).values.back());
}

}  // namespace

Stability::Stability(const Element& element) : order_(element.order) {
  const Element simplex =
      is_tensor(element.kind.shape) ? Element({Shape::Interval}, order_, 2 * order_) : element;
  const int dim = dimension(simplex.kind.shape);
  faces_together_ = dim + 1;
  strongest_face = (order_ + 1) * (order_ + dim);  // Warburton and Hesthaven (2003).
  other_faces = (largest_trace_ratio(simplex) - strongest_face) / dim;
  // Twice what stability needs on intervals. A larger one only shortens the time step.
  penalty = (order_ + 1) * (order_ + dim + 1) / 4.0;
}

double Stability::viscous_radius(std::span<const double> inverse_heights,
                                 std::span<const double> penalties) const {
  double radius = 0;
  for (std::size_t first = 0; first < penalties.size(); first += faces_together_) {
    double largest = 0;
    double sum = 0;
    for (std::size_t face = first; face < first + faces_together_; ++face) {
      largest = std::max(largest, inverse_heights[face] * penalties[face]);
      sum += inverse_heights[face] * penalties[face];
    }
    radius += strongest_face * largest + other_faces * (sum - largest);
  }
  // A jump feels the penalty from both sides. Above order 1 the gradients' terms take some back.
  return (order_ == 1 ? 2 : 1.7) * radius;
}

}  // namespace dgcc::runtime

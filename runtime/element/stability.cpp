#include "runtime/element/stability.h"

#include <algorithm>
#include <cmath>

#include "runtime/element/polynomials.h"

namespace dgcc::runtime {
namespace {

/// [mode][mode]: the products of a simplex's polynomials on all its faces, where every height is 1.
/// Its largest eigenvalue is the largest ratio of a polynomial's squares there to those inside.
Matrix trace_products(const Element& simplex) {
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
  return scale_columns(transpose(all), weights) * all;
}

/// The same for polynomials that are orthonormal under the scaled mass matrix.
Matrix under_mass_scaling(const Matrix& products, const Element& simplex) {
  std::vector<Wide> factors;
  for (const auto& index : lattice(simplex.kind.shape, simplex.order)) {
    const Wide share = scaled_rate(shell_of(simplex.kind.shape, index), simplex.order);
    factors.push_back(std::sqrt(share));
  }
  return scale_columns(transpose(scale_columns(products, factors)), factors);
}

double largest_eigenvalue(const Matrix& symmetric) {
  return static_cast<double>(symmetric_spectrum(symmetric).values.back());
}

}  // namespace

double scaled_rate(int degree, int order) {
  // Slower still, or more degrees, and a moving shock's error grows by more than the step does.
  if (degree <= 1 || degree < order - 1) return 1;
  return degree == order ? 0.45 : 0.8;
}

Stability::Stability(const Element& element) {
  const int order = element.order;
  const Element simplex =
      is_tensor(element.kind.shape) ? Element({Shape::Interval}, order, 2 * order) : element;
  const int dim = dimension(simplex.kind.shape);
  strongest_face = (order + 1) * (order + dim);  // Warburton and Hesthaven (2003).
  const Matrix products = trace_products(simplex);
  const double all_faces = largest_eigenvalue(products);
  other_faces = (all_faces - strongest_face) / dim;
  scaling_gain = 1 - largest_eigenvalue(under_mass_scaling(products, simplex)) / all_faces;
  // Twice what stability needs on intervals. A larger one only shortens the time step.
  penalty = (order + 1) * (order + dim + 1) / 4.0;
  // A jump feels the penalty from both sides. Above order 2 the gradients' terms take some back.
  viscous_factor = order <= 2 ? 2 : 1.7;
}

}  // namespace dgcc::runtime

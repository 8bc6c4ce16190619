#include "runtime/element/lifting.h"

#include "runtime/element/polynomials.h"

namespace dgcc::runtime {
namespace {

/// [point][mode]: the orthonormal polynomials.
Matrix modes_at(Shape simplex, int order, const std::vector<Point>& points) {
  const auto indices = lattice(simplex, order);
  Matrix values(static_cast<int>(points.size()), static_cast<int>(indices.size()));
  for (int point = 0; point < values.rows; ++point) {
    for (int mode = 0; mode < values.columns; ++mode) {
      values(point, mode) = orthonormal_polynomial(simplex, indices[mode], points[point]).value;
    }
  }
  return values;
}

/// [point of `to`][point of `from`]: the polynomial with the same moments as values at `from`.
Matrix transfer(Shape simplex, int order, const Rule& from, const Rule& to) {
  return modes_at(simplex, order, to.points) *
         scale_columns(transpose(modes_at(simplex, order, from.points)), from.weights);
}

std::vector<NamedMatrix> simplex_lifting(const Element& element) {
  const Shape shape = element.kind.shape;
  const int dim = dimension(shape);
  const Rule& volume = element.volume;
  std::vector<Matrix> gradient;
  std::vector<Matrix> spread;
  std::vector<Point> surface;
  for (int axis = 0; axis < dim; ++axis) {
    std::vector<Matrix> lifts{element.basis.derivatives(volume.points, axis)};
    std::vector<Matrix> ends;
    for (int face = 0; face <= dim; ++face) {
      const Rule rule = element.rule_on_face(face);
      const double outward = element.face_direction(face)[axis];
      lifts.push_back(dim * outward * transfer(shape, element.order, rule, volume));
      ends.push_back(outward * transfer(shape, element.order, volume, rule));
      if (axis == 0) surface.insert(surface.end(), rule.points.begin(), rule.points.end());
    }
    ends.push_back(-1 * element.basis.weak_derivative(volume, axis));
    gradient.push_back(side_by_side(lifts));
    spread.push_back(stacked(ends));
  }
  const Mirror nodes = mirror_of(element.basis.nodes());
  const Mirror vectors = mirror_of_vectors(mirror_of(volume.points), dim);
  return {{"lifted_gradient", stacked(gradient), vectors, concatenate({nodes, mirror_of(surface)})},
          {"flux_spread", side_by_side(spread), concatenate({mirror_of(surface), nodes}), vectors}};
}

std::vector<NamedMatrix> tensor_lifting(const Element& element) {
  const Rule rule = quadrature(Shape::Interval, element.degree);
  const NodalBasis line(Shape::Interval, element.order);
  const Rule high{{{1, 0, 0}}, {1}};
  const Rule both{{{0, 0, 0}, {1, 0, 0}}, {1, 1}};
  return {{"end_lift", transfer(Shape::Interval, element.order, high, rule)},
          {"end_values", transfer(Shape::Interval, element.order, rule, both)},
          {"flux_spread", -1 * line.values(rule.points) * line.weak_derivative(rule, 0)}};
}

}  // namespace

std::vector<NamedMatrix> diffusion_operators(const Element& element) {
  return is_tensor(element.kind.shape) ? tensor_lifting(element) : simplex_lifting(element);
}

}  // namespace dgcc::runtime

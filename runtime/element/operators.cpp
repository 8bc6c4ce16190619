#include "runtime/element/operators.h"

#include "runtime/element/polynomials.h"
#include "runtime/element/stability.h"

namespace dgcc::runtime {
namespace {

Matrix row_of(const std::vector<Wide>& entries) {
  Matrix row(1, static_cast<int>(entries.size()));
  row.entries = entries;
  return row;
}

NamedMatrix face_interpolation(const Element& element) {
  const Matrix values = element.basis.values(element.rule_on_face(0).points);
  const std::vector<int>& nodes = element.face_nodes[0];
  Matrix matrix(values.rows, static_cast<int>(nodes.size()));
  for (int point = 0; point < matrix.rows; ++point) {
    for (int i = 0; i < matrix.columns; ++i) matrix(point, i) = values(point, nodes[i]);
  }
  // An edge's matrix is applied as a sweep, which finds its own symmetry.
  if (element.kind.shape != Shape::Tet) return {"face_interpolation", matrix};
  return {"face_interpolation", matrix, mirror_of(element.face.points),
          mirror_of(element.face_node_coordinates)};
}

Matrix slowed_part(Shape simplex, const NodalBasis& basis, int order) {
  std::vector<Wide> shares;
  for (const auto& index : lattice(simplex, order)) {
    shares.push_back(1 - scaled_rate(shell_of(simplex, index), order));
  }
  return scale_columns(basis.from_modes(), shares) * basis.to_modes();
}

std::vector<NamedMatrix> simplex_operators(const Element& element, bool has_source) {
  const NodalBasis& basis = element.basis;
  const int dim = dimension(element.kind.shape);
  std::vector<Matrix> weak;
  std::vector<Matrix> point_gradient;
  std::vector<Matrix> node_gradient;
  for (int axis = 0; axis < dim; ++axis) {
    weak.push_back(basis.weak_derivative(element.volume, axis));
    point_gradient.push_back(basis.derivatives(element.volume.points, axis));
    node_gradient.push_back(basis.derivatives(basis.nodes(), axis));
  }
  // A face's area over the volume is dim over the height, and kernels supply 1 / height.
  std::vector<Point> surface;
  for (int face = 0; face <= dim; ++face) {
    const Rule rule = element.rule_on_face(face);
    weak.push_back(-dim * basis.projection(rule));
    surface.insert(surface.end(), rule.points.begin(), rule.points.end());
  }
  const Mirror nodes = mirror_of(basis.nodes());
  const Mirror points = mirror_of(element.volume.points);
  std::vector<Mirror> slots{mirror_of_vectors(points, dim), mirror_of(surface)};
  if (has_source) {
    weak.push_back(basis.projection(element.volume));
    slots.push_back(points);
  }
  return {{"interpolation", basis.values(element.volume.points), points, nodes},
          face_interpolation(element),
          {"weak_form", side_by_side(weak), nodes, concatenate(slots)},
          {"projection", basis.projection(element.volume), nodes, points},
          {"point_gradient", stacked(point_gradient), mirror_of_vectors(points, dim), nodes},
          {"node_gradient", stacked(node_gradient), mirror_of_vectors(nodes, dim), nodes},
          {"slowed_part", slowed_part(element.kind.shape, basis, element.order), nodes, nodes},
          {"modal_transform", basis.to_modes()}};
}

std::vector<NamedMatrix> tensor_operators(const Element& element) {
  const NodalBasis line(Shape::Interval, element.order);
  const Rule rule = quadrature(Shape::Interval, element.degree);
  // The weak form is taken among all polynomials that the points determine, then projected.
  const NodalBasis full(Shape::Interval, rule.size() - 1);
  const Matrix to_points = full.values(rule.points);
  const auto lift = [&](double end) { return full.projection({{{end, 0, 0}}, {1}}); };
  return {{"interpolation", line.values(rule.points)},
          {"weak_form",
           to_points * side_by_side({lift(0), full.weak_derivative(rule, 0), -1 * lift(1)})},
          {"projection", line.projection(rule)},
          {"point_gradient", full.derivatives(rule.points, 0) * inverse(to_points)},
          {"node_gradient", line.derivatives(line.nodes(), 0)},
          {"slowed_part", slowed_part(Shape::Interval, line, element.order)},
          {"modal_transform", line.to_modes()}};
}

}  // namespace

std::vector<NamedMatrix> element_operators(const Element& element, bool has_source) {
  std::vector<NamedMatrix> operators = is_tensor(element.kind.shape)
                                           ? tensor_operators(element)
                                           : simplex_operators(element, has_source);
  operators.push_back({"node_weights", row_of(element.volume.weights) *
                                           element.basis.values(element.volume.points)});
  operators.push_back(
      {"corner_weights", corner_weights(element.kind.shape, element.checked_points())});
  return operators;
}

}  // namespace dgcc::runtime

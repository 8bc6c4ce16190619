#include "runtime/solver/adapting/mortar_matrices.h"

#include "runtime/mesh/halving.h"

namespace dgcc::runtime {

MortarMatrices::MortarMatrices(const Element& element) {
  const Halving& cut = halving(face_shape(element.kind.shape));
  const NodalBasis basis(cut.shape, element.order);
  const Rule& rule = element.face;
  const auto tested = [&](const Matrix& values) {
    return scale_columns(transpose(values), rule.weights);
  };
  nodes_to_points = basis.values(rule.points);
  const Matrix inverse_mass = inverse(tested(nodes_to_points) * nodes_to_points);
  std::vector<Matrix> at_nodes, at_points, onto_nodes, onto_points;
  for (int part = 0; part < child_count(cut.shape); ++part) {
    const auto values_at = [&](std::vector<Point> points) {
      for (Point& point : points) point = cut.in_parent(part, point);
      return basis.values(points);
    };
    at_nodes.push_back(values_at(basis.nodes()));
    at_points.push_back(values_at(rule.points));
    const Matrix projection = inverse_mass * tested(at_points.back());
    onto_nodes.push_back(Wide{1} / child_count(cut.shape) * projection * nodes_to_points);
    onto_points.push_back(nodes_to_points * projection);
  }
  nodes_to_parts = stacked(at_nodes);
  parts_to_nodes = side_by_side(onto_nodes);
  points_to_parts = stacked(at_points) * basis.projection(rule);
  parts_to_points = side_by_side(onto_points);
}

}  // namespace dgcc::runtime

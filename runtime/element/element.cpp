#include "runtime/element/element.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace dgcc::runtime {
namespace {

/// Carries points of the reference face to the face that has these corners.
std::vector<Point> place(Shape shape, const std::vector<Point>& points,
                         const std::vector<Point>& corners) {
  const Matrix weights = corner_weights(face_shape(shape), points);
  std::vector<Point> placed(points.size());
  for (int i = 0; i < weights.rows; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      Wide sum = 0;
      for (std::size_t k = 0; k < corners.size(); ++k) sum += weights(i, k) * corners[k][axis];
      placed[i][axis] = static_cast<double>(sum);
    }
  }
  return placed;
}

std::vector<Point> corners_of_face(Shape shape, int face) {
  std::vector<Point> corners;
  for (int k = 0; k < face_corner_count(shape); ++k) {
    corners.push_back(reference_corner(shape, face_corner(shape, face, k)));
  }
  return corners;
}

std::vector<int> find_each(const std::vector<Point>& wanted, const std::vector<Point>& among) {
  const std::optional<std::vector<int>> indices = find_points(wanted, among);
  if (!indices) throw std::logic_error("dgcc bug: a face's points do not match");
  return *indices;
}

std::vector<int> matching(Shape shape, const std::vector<Point>& points, std::uint8_t orientation) {
  std::vector<Point> corners;
  for (int k = 0; k < face_corner_count(shape); ++k) {
    corners.push_back(reference_corner(face_shape(shape), orientation >> 2 * k & 3));
  }
  return find_each(place(shape, points, corners), points);
}

}  // namespace

std::optional<std::vector<int>> find_points(std::span<const Point> wanted,
                                            std::span<const Point> among) {
  std::vector<int> indices;
  for (const Point& point : wanted) {
    const auto found = std::ranges::find_if(among, [&](const Point& other) {
      return std::abs(other[0] - point[0]) + std::abs(other[1] - point[1]) +
                 std::abs(other[2] - point[2]) <
             1e-10;
    });
    if (found == among.end()) return std::nullopt;
    indices.push_back(static_cast<int>(found - among.begin()));
  }
  return indices;
}

std::string ElementKind::name() const {
  constexpr const char* names[] = {"interval", "triangle", "quad", "tet", "hex"};
  return names[static_cast<int>(shape)] +
         (affine ? "" : "_mapped" + std::to_string(geometry_order));
}

int ElementKind::jacobian_degree() const {
  if (affine) return 0;
  const int dim = dimension(shape);
  return is_tensor(shape) ? dim * geometry_order - 1 : dim * (geometry_order - 1);
}

int ElementKind::least_quadrature(int order) const {
  const int dim = dimension(shape);
  const int metric_degree =
      is_tensor(shape) ? (dim - 1) * geometry_order - 1 : (dim - 1) * (geometry_order - 1);
  return order + std::max(order, metric_degree);
}

Element::Element(const ElementKind& element_kind, int polynomial_order, int quadrature_degree,
                 std::optional<int> volume_degree)
    : kind(element_kind),
      order(polynomial_order),
      degree(quadrature_degree),
      basis(kind.shape, order),
      volume(quadrature(kind.shape, volume_degree.value_or(degree))),
      face(face_quadrature(kind.shape, degree)),
      face_node_coordinates(kind.shape == Shape::Interval
                                ? std::vector<Point>(1)
                                : NodalBasis(face_shape(kind.shape), order).nodes()) {
  for (int f = 0; f < face_count(kind.shape); ++f) {
    face_nodes.push_back(find_each(
        place(kind.shape, face_node_coordinates, corners_of_face(kind.shape, f)), basis.nodes()));
  }
}

Rule Element::rule_on_face(int face_number) const {
  return {place(kind.shape, face.points, corners_of_face(kind.shape, face_number)), face.weights};
}

std::vector<Point> Element::checked_points() const {
  std::vector<Point> points = volume.points;
  for (int f = 0; f < face_count(kind.shape); ++f) {
    const Rule rule = rule_on_face(f);
    points.insert(points.end(), rule.points.begin(), rule.points.end());
  }
  points.insert(points.end(), basis.nodes().begin(), basis.nodes().end());
  return points;
}

Point Element::face_direction(int face_number) const {
  Point direction{};
  if (is_tensor(kind.shape)) {
    direction[face_number / 2] = face_number % 2 == 0 ? -1 : 1;
  } else if (face_number == 0) {
    std::fill_n(direction.begin(), dimension(kind.shape), 1);
  } else {
    direction[face_number - 1] = -1;
  }
  return direction;
}

std::vector<int> Element::matching_nodes(std::uint8_t orientation) const {
  return matching(kind.shape, face_node_coordinates, orientation);
}

std::vector<int> Element::matching_points(std::uint8_t orientation) const {
  return matching(kind.shape, face.points, orientation);
}

double Element::lebesgue_constant() const {
  const Matrix values = basis.values(checked_points());
  Wide largest = 0;
  for (int point = 0; point < values.rows; ++point) {
    Wide sum = 0;
    for (int node = 0; node < values.columns; ++node) sum += std::abs(values(point, node));
    largest = std::max(largest, sum);
  }
  return static_cast<double>(largest);
}

bool Element::has_diagonal_mass() const {
  return is_tensor(kind.shape) && volume.size() == basis.size() &&
         kind.jacobian_degree() <= order + 1;
}

}  // namespace dgcc::runtime

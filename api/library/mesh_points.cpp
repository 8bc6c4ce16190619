#include "api/library/mesh_points.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "runtime/mesh/cell_map.h"

namespace dgcc::api {
namespace {

using runtime::Mesh;
using runtime::Point;
using runtime::Shape;

/// The `n`th of a sequence of points that spreads evenly between some corners of a shape.
Point scattered(Shape shape, const std::vector<int>& corners, std::size_t n) {
  constexpr double primes[] = {2, 3, 5, 7, 11, 13, 17, 19};
  Point point{};
  double total = 0;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const double weight = -std::log(std::fmod((n + 1) * std::sqrt(primes[k]), 1.0));
    const Point corner = reference_corner(shape, corners[k]);
    for (int axis = 0; axis < 3; ++axis) point[axis] += weight * corner[axis];
    total += weight;
  }
  for (double& coordinate : point) coordinate /= total;
  return point;
}

Point middle(Shape shape, const std::vector<int>& corners) {
  Point point{};
  for (const int corner : corners) {
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] += reference_corner(shape, corner)[axis] / static_cast<double>(corners.size());
    }
  }
  return point;
}

std::vector<int> all_corners(Shape shape) {
  std::vector<int> corners;
  for (int k = 0; k < corner_count(shape); ++k) corners.push_back(k);
  return corners;
}

std::vector<int> corners_of_face(Shape shape, int face) {
  std::vector<int> corners;
  for (int k = 0; k < face_corner_count(shape); ++k) corners.push_back(face_corner(shape, face, k));
  return corners;
}

runtime::MappedPoint map_point(const Mesh& mesh, const runtime::CellPoint& point) {
  const runtime::Cell& entry = mesh.cells[point.cell];
  return runtime::CellMap(entry.shape, entry.geometry_order, point.reference)(mesh, point.cell);
}

/// The transposed inverse of the Jacobian carries a face's normal over from the reference element.
Point scaled_normal(Shape shape, int face, const std::array<Point, 3>& inverse_jacobian) {
  Point reference{};
  if (is_tensor(shape)) {
    reference[face / 2] = face % 2 == 0 ? -1 : 1;
  } else if (face > 0) {
    reference[face - 1] = -1;
  } else {
    std::fill_n(reference.begin(), dimension(shape), 1);
  }
  Point normal{};
  for (int r = 0; r < 3; ++r) {
    for (int axis = 0; axis < 3; ++axis) normal[axis] += reference[r] * inverse_jacobian[r][axis];
  }
  return normal;
}

/// The maps to the middle of each face of one kind of cell.
class FaceMiddles {
 public:
  explicit FaceMiddles(const runtime::Cell& kind) {
    for (int face = 0; face < face_count(kind.shape); ++face) {
      maps_.emplace_back(kind.shape, kind.geometry_order,
                         middle(kind.shape, corners_of_face(kind.shape, face)));
    }
  }

  void find_normals(const Mesh& mesh, int cell, std::vector<Point>& normals) const {
    normals.clear();
    std::array<Point, 3> inverse{};
    for (int face = 0; face < std::ssize(maps_); ++face) {
      if (face == 0 || !mesh.cells[cell].affine)
        inverse = runtime::inverse(maps_[face](mesh, cell).jacobian);
      normals.push_back(scaled_normal(mesh.cells[cell].shape, face, inverse));
    }
  }

 private:
  std::vector<runtime::CellMap> maps_;
};

/// The `n`th of `count` that spread evenly over `size` things, shifted by a part of their spacing.
std::size_t spread_index(std::size_t n, std::size_t count, std::size_t size, std::size_t round) {
  const double shift = std::fmod(static_cast<double>(round) * std::numbers::phi, 1.0);
  return (n * size + static_cast<std::size_t>(shift * static_cast<double>(size))) / count;
}

}  // namespace

std::vector<Point> interior_positions(const Mesh& mesh, std::size_t count) {
  std::vector<Point> points;
  for (std::size_t n = 0; n < count; ++n) {
    const int cell = static_cast<int>(spread_index(n, count, mesh.cells.size(), 0));
    const Shape shape = mesh.cells[cell].shape;
    points.push_back(map_point(mesh, {cell, scattered(shape, all_corners(shape), n)}).position);
  }
  return points;
}

dsl::BoundaryPoint on_face(const Mesh& mesh, const runtime::CellPoint& point, int face) {
  const runtime::MappedPoint mapped = map_point(mesh, point);
  Point normal =
      scaled_normal(mesh.cells[point.cell].shape, face, runtime::inverse(mapped.jacobian));
  const double length = std::hypot(normal[0], normal[1], normal[2]);
  for (double& entry : normal) entry /= length;
  return {mapped.position, normal};
}

std::vector<SidePoint> side_points(const Mesh& mesh, const runtime::Side& side, std::size_t count,
                                   std::size_t round) {
  if (mesh.dim == 1) count = std::min(count, side.faces.size());
  std::vector<SidePoint> points;
  for (std::size_t n = 0; n < count; ++n) {
    const auto [cell, face] = side.faces[spread_index(n, count, side.faces.size(), round)];
    const Shape shape = mesh.cells[cell].shape;
    const runtime::CellPoint point{cell, scattered(shape, corners_of_face(shape, face), n + round)};
    const dsl::BoundaryPoint where = on_face(mesh, point, face);
    points.push_back({point, {where.position, where.normal, side.condition, side.label}});
  }
  return points;
}

std::vector<int> spread_cells(const Mesh& mesh, std::size_t count, std::size_t round) {
  count = std::min(count, mesh.cells.size());
  std::vector<int> cells;
  for (std::size_t n = 0; n < count; ++n) {
    cells.push_back(static_cast<int>(spread_index(n, count, mesh.cells.size(), round)));
  }
  return cells;
}

runtime::CellPoint centre_of(const Mesh& mesh, int cell) {
  const Shape shape = mesh.cells[cell].shape;
  return {cell, middle(shape, all_corners(shape))};
}

std::vector<Point> scaled_normals(const Mesh& mesh, int cell) {
  std::vector<Point> normals;
  FaceMiddles(mesh.cells[cell]).find_normals(mesh, cell, normals);
  return normals;
}

std::vector<double> cell_heights(const Mesh& mesh) {
  std::map<std::pair<Shape, int>, FaceMiddles> by_kind;
  std::vector<double> heights;
  std::vector<Point> normals;
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const runtime::Cell& entry = mesh.cells[cell];
    by_kind.try_emplace({entry.shape, entry.geometry_order}, entry)
        .first->second.find_normals(mesh, cell, normals);
    double largest = 0;
    for (const auto& [x, y, z] : normals) largest = std::max(largest, x * x + y * y + z * z);
    heights.push_back(1 / std::sqrt(largest));
  }
  return heights;
}

}  // namespace dgcc::api

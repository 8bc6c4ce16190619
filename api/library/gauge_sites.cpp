#include "api/library/gauge_sites.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "api/library/mesh_points.h"
#include "api/measuring.h"
#include "runtime/element/quadrature.h"
#include "runtime/mesh/boundary_curves.h"
#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/vectors.h"
#include "runtime/output/point_table.h"

namespace dgcc::api {
namespace {

using namespace runtime::vectors;

void add_axis_names(Table& table, const std::string& prefix, int dim) {
  for (int axis = 0; axis < dim; ++axis) table.columns.push_back(prefix + "xyz"[axis]);
}

void add_entries(Table& table, const Point& vector, int dim) {
  // Adding 0 turns -0 into 0.
  for (int axis = 0; axis < dim; ++axis) table.values.push_back(vector[axis] + 0.0);
}

Point position_in(const dsl::GaugeSet& set, std::array<int, 2> index) {
  Point position = set.origin;
  for (const int side : {0, 1}) {
    if (index[side] == 0) continue;
    const Point length = set.ends[side] - set.origin;
    for (int axis = 0; axis < 3; ++axis) {
      position[axis] += length[axis] * index[side] / (set.counts[side] - 1);
    }
  }
  return position;
}

/// Of the image of a straight line in a cell's reference element.
double length_between(const runtime::Mesh& mesh, int cell, const Point& from, const Point& to) {
  static const runtime::Rule rule = runtime::quadrature(runtime::Shape::Interval, 15);
  const runtime::Cell& kind = mesh.cells[cell];
  const Point way = to - from;
  double length = 0;
  for (int i = 0; i < rule.size(); ++i) {
    const runtime::CellMap map(kind.shape, kind.geometry_order, from + rule.points[i][0] * way);
    const std::array<Point, 3> jacobian = map(mesh, cell).jacobian;
    length += static_cast<double>(rule.weights[i]) *
              std::hypot(dot(jacobian[0], way), dot(jacobian[1], way));
  }
  return length;
}

void add_boundary_site(GaugeSites& sites, const runtime::Mesh& mesh,
                       const runtime::CellPoint& point, int face,
                       std::initializer_list<double> numbers) {
  const dsl::BoundaryPoint where = on_face(mesh, point, face);
  sites.points.push_back(point);
  sites.labels.values.insert(sites.labels.values.end(), numbers);
  add_entries(sites.labels, where.position, mesh.dim);
  add_entries(sites.labels, where.normal, mesh.dim);
}

using FaceList = std::vector<std::array<std::int32_t, 2>>;

void add_curves(GaugeSites& sites, const runtime::Mesh& mesh, const FaceList& faces,
                double boundary, int order) {
  double number = 0;
  for (const std::vector<runtime::BoundaryEdge>& curve : runtime::boundary_curves(mesh, faces)) {
    double length = 0;
    for (const auto& [cell, face, from, to] : curve) {
      Point before = from;
      for (int i = 0; i <= order; ++i) {
        const Point here = from + (1.0 * i / order) * (to - from);
        if (i > 0) length += length_between(mesh, cell, before, here);
        add_boundary_site(sites, mesh, {cell, here}, face, {boundary, number, length});
        before = here;
      }
    }
    ++number;
  }
}

void add_faces(GaugeSites& sites, const runtime::Mesh& mesh, const FaceList& faces, double boundary,
               int order) {
  using runtime::Shape;
  double number = 0;
  for (const auto& each : faces) {
    const Shape shape = mesh.cells[each[0]].shape;
    const auto corner = [&](int k) {
      return reference_corner(shape, face_corner(shape, each[1], k));
    };
    const Shape face_shape = shape == Shape::Hex ? Shape::Quad : Shape::Triangle;
    for (const auto [i, j, k] : lattice(face_shape, mesh.dim == 1 ? 0 : order)) {
      Point here = corner(0);
      if (i > 0) here = here + (1.0 * i / order) * (corner(1) - corner(0));
      if (j > 0) here = here + (1.0 * j / order) * (corner(2) - corner(0));
      add_boundary_site(sites, mesh, {each[0], here}, each[1], {boundary, number});
    }
    ++number;
  }
}

}  // namespace

GaugeSites point_sites(const std::vector<dsl::GaugeSet>& sets, const runtime::Mesh& mesh) {
  GaugeSites sites{.labels = {{"gauge"}}};
  if (sets.empty()) return sites;
  add_axis_names(sites.labels, "", mesh.dim);
  const runtime::Locator locator(mesh);
  const auto add = [&](const Point& position, const Place& place) {
    const std::size_t number = sites.points.size();
    sites.points.push_back(
        locate_in(mesh, locator, position, place, fmt::format("gauge {}", number)));
    sites.labels.values.push_back(static_cast<double>(number));
    add_entries(sites.labels, position, mesh.dim);
  };
  for (const dsl::GaugeSet& set : sets) {
    if (set.file.empty()) {
      for (int j = 0; j < set.counts[1]; ++j) {
        for (int i = 0; i < set.counts[0]; ++i) add(position_in(set, {i, j}), set.place);
      }
      continue;
    }
    if (std::error_code absent; !exists(set.file, absent)) {
      throw InputError(set.place, fmt::format("there is no file '{}'; a relative path starts at "
                                              "the program's folder",
                                              set.file.string()));
    }
    for (const auto& [position, line] : runtime::read_point_table(set.file, mesh.dim)) {
      add(position, {.file = set.file, .line = line});
    }
  }
  return sites;
}

GaugeSites boundary_sites(const runtime::Mesh& mesh, std::size_t boundaries, int order) {
  GaugeSites sites{.labels = {{"boundary", mesh.dim == 2 ? "curve" : "face"}}};
  if (mesh.dim == 2) sites.labels.columns.emplace_back("arc_length");
  add_axis_names(sites.labels, "", mesh.dim);
  add_axis_names(sites.labels, "normal_", mesh.dim);
  double number = 0;
  for (const FaceList& faces : std::span(mesh.measured_faces).last(boundaries)) {
    (mesh.dim == 2 ? add_curves : add_faces)(sites, mesh, faces, number++, order);
  }
  return sites;
}

}  // namespace dgcc::api

#include "api/library/check.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "api/library/internals.h"
#include "api/library/same_problem.h"
#include "dsl/check.h"
#include "dsl/units/precision.h"
#include "runtime/mesh/cell_map.h"

namespace dgcc::api {
namespace {

using runtime::Mesh;
using runtime::Shape;

constexpr std::size_t interior_points = 1000;
constexpr std::size_t points_per_boundary = 100;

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

runtime::MappedPoint map_point(const Mesh& mesh, int cell, const std::vector<int>& corners,
                               std::size_t n) {
  const runtime::Cell& entry = mesh.cells[cell];
  return runtime::CellMap(entry.shape, entry.geometry_order, scattered(entry.shape, corners, n))(
      mesh, cell);
}

/// The transposed inverse of the Jacobian carries a face's normal over from the reference element.
Point outward_normal(Shape shape, int face, const std::array<Point, 3>& jacobian) {
  Point reference{};
  if (is_tensor(shape)) {
    reference[face / 2] = face % 2 == 0 ? -1 : 1;
  } else if (face > 0) {
    reference[face - 1] = -1;
  } else {
    std::fill_n(reference.begin(), dimension(shape), 1);
  }
  Point normal{};
  for (int axis = 0; axis < 3; ++axis) {
    std::array<Point, 3> replaced = jacobian;
    replaced[axis] = reference;
    normal[axis] = runtime::determinant(replaced);
  }
  const double length = std::hypot(normal[0], normal[1], normal[2]);
  for (double& entry : normal) entry /= length;
  return normal;
}

std::vector<Point> interior_of(const Mesh& mesh) {
  std::vector<Point> points;
  for (std::size_t n = 0; n < interior_points; ++n) {
    const int cell = static_cast<int>(n * mesh.cells.size() / interior_points);
    std::vector<int> corners;
    for (int k = 0; k < corner_count(mesh.cells[cell].shape); ++k) corners.push_back(k);
    points.push_back(map_point(mesh, cell, corners, n).position);
  }
  return points;
}

std::vector<dsl::BoundaryPoint> boundary_of(const Mesh& mesh) {
  std::map<int, std::vector<std::pair<int, int>>> faces_by_condition;
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const runtime::FaceLink& link = mesh.link(cell, face);
      if (link.neighbour < 0) faces_by_condition[link.condition].emplace_back(cell, face);
    }
  }
  std::vector<dsl::BoundaryPoint> points;
  for (const auto& [condition, faces] : faces_by_condition) {
    for (std::size_t n = 0; n < points_per_boundary; ++n) {
      const auto [cell, face] = faces[n * faces.size() / points_per_boundary];
      const Shape shape = mesh.cells[cell].shape;
      std::vector<int> corners;
      for (int k = 0; k < face_corner_count(shape); ++k)
        corners.push_back(face_corner(shape, face, k));
      const runtime::MappedPoint mapped = map_point(mesh, cell, corners, n);
      points.push_back({mapped.position, outward_normal(shape, face, mapped.jacobian), condition});
    }
  }
  return points;
}

/// A law without a mesh is sound if some dimension suits it.
std::vector<Diagnostic> check_shapes(const dsl::Program& program) {
  std::exception_ptr first_failure;
  for (const int dim : {2, 1, 3}) {
    try {
      std::vector<Diagnostic> warnings = program.lower(dim).warnings;
      warnings.push_back({Diagnostic::Severity::Warning,
                          {},
                          "the program has no mesh, so only its names and shapes were checked"});
      return warnings;
    } catch (const InputError&) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  std::rethrow_exception(first_failure);
}

}  // namespace

std::vector<Diagnostic> findings(const LawSetup& setup) {
  const Mesh& mesh = *setup.request.mesh;
  std::vector<Diagnostic> found = setup.lowered.warnings;
  found.insert(found.end(), mesh.warnings.begin(), mesh.warnings.end());
  const dsl::CheckPoints points{interior_of(mesh), boundary_of(mesh),
                                setup.lowered.settings.end.value_or(0)};
  std::ranges::move(dsl::check(setup.lowered.law, points), std::back_inserter(found));
  std::ranges::move(precision_warnings(setup), std::back_inserter(found));
  return found;
}

std::vector<Diagnostic> precision_warnings(const LawSetup& setup) {
  if (setup.request.precision == runtime::Precision::Double) return {};
  const Mesh& mesh = *setup.request.mesh;
  return dsl::check_single_precision(setup.lowered.law, domain_of(setup.lowered, mesh),
                                     {interior_of(mesh), boundary_of(mesh)});
}

}  // namespace dgcc::api

namespace dgcc {

std::vector<Diagnostic> check(const Program& program, const Options& options) {
  api::require_same_check(program, options);
  if (!api::has_mesh(program, options)) return api::check_shapes(Internals::program(program));
  const api::LawSetup setup(program, options);
  std::vector<Diagnostic> found = api::findings(setup);
  if (std::ranges::count(found, Diagnostic::Severity::Error, &Diagnostic::severity) > 0) {
    throw InputError(found);
  }
  if (setup.lowered.law.initial.empty()) {
    found.push_back({Diagnostic::Severity::Warning,
                     {},
                     "the program has no 'initial', so only its names and shapes were checked"});
  }
  if (!setup.lowered.settings.end) {
    found.push_back({Diagnostic::Severity::Warning,
                     {.file = setup.program.name()},
                     "the program gives no final time, so it runs only with --steps; add a line "
                     "such as 'end = 1'"});
  }
  return found;
}

}  // namespace dgcc

#include "api/library/seam.h"

#include <algorithm>
#include <cmath>

#include "api/library/mesh_points.h"
#include "dsl/evaluate.h"

namespace dgcc::api {
namespace {

dsl::BoundaryPoint middle_of_face(const runtime::Mesh& mesh, int cell, int face) {
  const runtime::Shape shape = mesh.cells[cell].shape;
  const int corners = face_corner_count(shape);
  runtime::Point reference{};
  for (int k = 0; k < corners; ++k) {
    const runtime::Point corner = reference_corner(shape, face_corner(shape, face, k));
    for (int axis = 0; axis < 3; ++axis) reference[axis] += corner[axis] / corners;
  }
  return on_face(mesh, {cell, reference}, face);
}

}  // namespace

bool has_seam(const dsl::Law& law, const runtime::Mesh& mesh) {
  std::vector<dsl::NodeId> fluxes = law.riemann;
  fluxes.insert(fluxes.end(), law.diffusion.flux.begin(), law.diffusion.flux.end());
  if (law.periodic.empty() || !law.graph.depends_on(fluxes, dsl::Input::Position)) return false;
  const dsl::Evaluator initial(law, law.initial);
  const dsl::Evaluator flux(law, fluxes);
  std::vector<double> sizes(fluxes.size());
  std::vector<double> differences(fluxes.size());
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const runtime::FaceLink& link = mesh.link(cell, face);
      if (link.neighbour < cell) continue;
      const dsl::BoundaryPoint here = middle_of_face(mesh, cell, face);
      dsl::PointValues point{.position = here.position, .normal = here.normal, .time = 0.37};
      // The data may be zero there.
      point.state = initial(point);
      point.state.resize(law.components);
      for (double& entry : point.state) entry = entry == 0 ? 0.37 : entry;
      point.outside = point.state;
      point.gradient.assign(std::size_t{1} * law.components * law.dim, 0.37);
      const std::vector<double> own = flux(point);
      point.position = middle_of_face(mesh, link.neighbour, link.face).position;
      const std::vector<double> other = point.position == here.position ? own : flux(point);
      for (std::size_t c = 0; c < fluxes.size(); ++c) {
        sizes[c] = std::max(sizes[c], std::abs(own[c]));
        differences[c] = std::max(differences[c], std::abs(other[c] - own[c]));
      }
    }
  }
  return !std::ranges::equal(differences, sizes, [](double a, double b) { return a <= 1e-9 * b; });
}

}  // namespace dgcc::api

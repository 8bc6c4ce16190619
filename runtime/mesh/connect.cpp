#include "runtime/mesh/connect.h"

#include "runtime/mesh/boundary.h"
#include "runtime/mesh/check_overlap.h"
#include "runtime/mesh/faces.h"
#include "runtime/mesh/omissions.h"
#include "runtime/mesh/orient_cells.h"
#include "runtime/mesh/refine.h"
#include "runtime/mesh/regions.h"
#include "runtime/mesh/sort_cells.h"
#include "runtime/mesh/straighten.h"
#include "runtime/mesh/weld.h"

namespace dgcc::runtime {
namespace {

/// Gives points new numbers, in the order in which they are first asked for.
class Renumbering {
 public:
  explicit Renumbering(std::size_t size) : numbers_(size, -1) {}

  std::int32_t operator()(std::int32_t old) {
    if (numbers_[old] < 0) numbers_[old] = count_++;
    return numbers_[old];
  }
  std::int32_t count() const { return count_; }

 private:
  std::vector<std::int32_t> numbers_;
  std::int32_t count_ = 0;
};

/// `vertex_of` gives each point's representative among its periodic images.
Mesh pack(const RawMesh& raw, Faces faces, const std::vector<std::int32_t>& vertex_of) {
  Mesh mesh{.dim = raw.dim, .links = std::move(faces.links)};
  mesh.cells.reserve(raw.cells.size());
  mesh.points.reserve(raw.points.size());
  mesh.cell_nodes.reserve(raw.cell_nodes.size());
  mesh.cell_vertices.reserve(mesh.links.size());
  Renumbering points(raw.points.size());
  Renumbering vertices(raw.points.size());
  for (const RawCell& cell : raw.cells) {
    const bool straight = is_straight(raw, cell);
    mesh.cells.push_back({.shape = cell.shape,
                          .geometry_order = straight ? std::uint8_t{1} : cell.order,
                          .affine = straight && has_parallel_edges(raw, cell),
                          .first_node = std::ssize(mesh.cell_nodes),
                          .first_corner = std::ssize(mesh.cell_vertices),
                          .first_face = faces.first[mesh.cells.size()]});
    const auto all_corners = raw.corners(cell);
    const auto corners = std::span(all_corners).first(corner_count(cell.shape));
    for (const std::int32_t node : straight ? corners : raw.nodes(cell)) {
      mesh.cell_nodes.push_back(points(node));
      if (points.count() > mesh.points.size()) mesh.points.push_back(raw.points[node]);
    }
    for (const std::int32_t corner : corners) {
      mesh.cell_vertices.push_back(vertices(vertex_of[corner]));
    }
  }
  mesh.vertex_count = vertices.count();
  return mesh;
}

/// Leaves `raw` in the result's order of cells and corners, with the result's geometry.
Mesh assemble(RawMesh& raw, const BoundaryRules& rules) {
  sort_cells(raw);
  orient_cells(raw);
  drop_repeated_cells(raw);
  Faces faces = link_faces(raw);
  check_uncut(raw, faces);
  const Boundary boundary = apply_rules(raw, rules, faces);
  const std::vector<std::int32_t> vertex_of = weld(raw, faces, boundary.periodic);
  straighten(raw);
  Mesh mesh = pack(raw, std::move(faces), vertex_of);
  // First, because the faces around a hanging node have no condition either.
  check_overlap(raw, mesh, boundary.faces);
  mesh.warnings = warn_of_omissions(raw, rules, boundary.faces);
  check_conditions(raw, mesh, boundary.faces);
  mesh.sides = sides_of(mesh, boundary.faces);
  mesh.measured_faces = boundary.measured;
  add_regions(raw, mesh);
  return mesh;
}

}  // namespace

Mesh connect(RawMesh mesh, const BoundaryRules& rules, int refinements) {
  if (mesh.cells.empty()) throw InputError(mesh.place, "the mesh has no cells");
  if (refinements == 0) return assemble(mesh, rules);
  // This finds faults while the mesh is small, and fixes how cells are cut.
  std::vector<Diagnostic> warnings = assemble(mesh, rules).warnings;
  const bool has_lost_groups = mesh.omissions.groups;
  mesh = refine(mesh, 1 << refinements);
  Mesh fine = assemble(mesh, rules);
  fine.has_lost_groups = has_lost_groups;
  fine.warnings = std::move(warnings);
  return fine;
}

}  // namespace dgcc::runtime

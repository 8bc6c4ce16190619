#include "runtime/mesh/boundary_curves.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "runtime/mesh/lattice.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

struct LinkedEdge {
  BoundaryEdge edge;
  std::int32_t start = 0;  ///< Into Mesh::points, where periodic images stay apart.
  std::int32_t end = 0;
};

LinkedEdge linked_edge(const Mesh& mesh, std::int32_t cell, int face) {
  using namespace vectors;
  const Shape shape = mesh.cells[cell].shape;
  int first = face_corner(shape, face, 0);
  int second = face_corner(shape, face, 1);
  const auto corner = [&](int number) { return reference_corner(shape, number); };
  // A cell's Jacobian is positive, so it keeps left and right as they are.
  if (cross(corner(second) - corner(first), reference_centre(shape) - corner(first))[2] < 0) {
    std::swap(first, second);
  }
  const NodeLattice& nodes = node_lattice(shape, mesh.cells[cell].geometry_order);
  return {{cell, face, corner(first), corner(second)},
          mesh.nodes(cell)[nodes.corners[first]],
          mesh.nodes(cell)[nodes.corners[second]]};
}

}  // namespace

std::vector<std::vector<BoundaryEdge>> boundary_curves(
    const Mesh& mesh, std::span<const std::array<std::int32_t, 2>> faces) {
  std::multimap<std::int32_t, LinkedEdge> unused;
  std::set<std::int32_t> ends;
  std::vector<std::int32_t> starts;
  for (const auto [cell, face] : faces) {
    const LinkedEdge linked = linked_edge(mesh, cell, face);
    unused.emplace(linked.start, linked);
    starts.push_back(linked.start);
    ends.insert(linked.end);
  }
  std::ranges::sort(starts, {}, [&](std::int32_t start) {
    const Point& place = mesh.points[start];
    const bool is_reached = ends.contains(start);
    return std::tuple(is_reached, is_reached ? -place[0] : place[0], place[1], start);
  });

  std::vector<std::vector<BoundaryEdge>> curves;
  for (const std::int32_t start : starts) {
    if (!unused.contains(start)) continue;
    std::vector<BoundaryEdge>& curve = curves.emplace_back();
    for (auto next = unused.find(start); next != unused.end();) {
      const LinkedEdge taken = unused.extract(next).mapped();
      curve.push_back(taken.edge);
      next = unused.find(taken.end);
    }
  }
  return curves;
}

}  // namespace dgcc::runtime

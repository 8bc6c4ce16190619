#include "runtime/mesh/orient_cells.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// The old corner that takes each corner's place.
using Turn = std::array<int, 8>;

/// Where a kind of cell has its Jacobian looked at.
struct Probes {
  CellMap centre;
  std::vector<CellMap> others;
};

Probes make_probes(Shape shape, int order) {
  Probes probes{CellMap(shape, order, reference_centre(shape))};
  // A straight simplex has one Jacobian, and a straight quad has its extremes at the corners.
  if (order == 1 && !is_tensor(shape)) return probes;
  const int steps = order == 1 && shape == Shape::Quad ? 1 : (dimension(shape) < 3 ? 4 : 2) * order;
  const double scale = steps;
  for (const auto [i, j, k] : lattice(shape, steps)) {
    probes.others.emplace_back(shape, order, Point{i / scale, j / scale, k / scale});
  }
  return probes;
}

/// The sign of the cell's Jacobian, which must not change within it.
int checked_sign(const RawMesh& mesh, const RawCell& cell, const Probes& probes) {
  const auto nodes = mesh.nodes(cell);
  const auto corners = mesh.corners(cell);
  Point extent{};
  bool repeats = false;
  for (int k = 1; k < corner_count(cell.shape); ++k) {
    const Point& corner = mesh.points[corners[k]];
    const Point offset = corner - mesh.points[corners[0]];
    for (int axis = 0; axis < 3; ++axis)
      extent[axis] = std::max(extent[axis], std::abs(offset[axis]));
    for (int other = 0; other < k; ++other) repeats |= corner == mesh.points[corners[other]];
  }
  if (repeats) {
    mesh.refuse(cell, mesh.describe(cell) + " is empty or collapsed: two of its corners coincide");
  }

  // What the determinant could be from the rounding of the coordinates alone.
  double noise = 0;
  for (int axis = 0; axis < mesh.dim; ++axis) {
    double term = round_off(std::abs(mesh.points[corners[0]][axis]) + extent[axis]);
    for (int other = 0; other < mesh.dim; ++other) term *= other == axis ? 1 : extent[other];
    noise += term;
  }

  const double middle = determinant(probes.centre(mesh.points, nodes).jacobian);
  const int sign = middle < 0 ? -1 : 1;
  for (const CellMap& probe : probes.others) {
    // Zero passes: meshers leave corners of 180 degrees along smooth boundaries.
    const MappedPoint at = probe(mesh.points, nodes);
    if (sign * determinant(at.jacobian) < -noise - 1e-8 * sign * middle) {
      mesh.refuse(cell,
                  mesh.describe(cell) + " is tangled: its Jacobian changes sign near " +
                      mesh.describe(at.position) +
                      (cell.order > 1 ? "; refine there, or set Mesh.HighOrderOptimize in Gmsh"
                                      : "; a cell must be convex, with its corners in order"));
    }
  }
  if (!(sign * middle > noise)) {
    mesh.refuse(cell, mesh.describe(cell) + " is empty: its corners enclose nothing; remesh there");
  }
  return sign;
}

bool mirrors(Shape shape, const Turn& turn) {
  std::array<Point, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int axis = 0; axis < dimension(shape); ++axis) {
    axes[axis] = reference_corner(shape, turn[is_tensor(shape) ? 1 << axis : axis + 1]) -
                 reference_corner(shape, turn[0]);
  }
  return determinant(axes) < 0;
}

/// The lowest corner comes first. A simplex's others follow by height, and a cube's axes by their
/// directions; the last two change places where the cell would be inside out.
Turn canonical_turn(const RawMesh& mesh, const RawCell& cell, int sign) {
  const auto corners = mesh.corners(cell);
  const auto at = [&](int corner) { return mesh.points[corners[corner]]; };
  const int count = corner_count(cell.shape);
  std::array<double, 8> height{};
  for (int k = 0; k < count; ++k) height[k] = generic_height(at(k) - at(0));
  Turn turn{0, 1, 2, 3, 4, 5, 6, 7};
  std::ranges::sort(std::span(turn).first(count), {}, [&](int k) { return height[k]; });
  if (!is_tensor(cell.shape)) {
    if (mirrors(cell.shape, turn) != (sign < 0)) std::swap(turn[count - 2], turn[count - 1]);
    return turn;
  }

  const int first = turn[0];
  std::array steps{1, 2, 4};
  std::ranges::sort(std::span(steps).first(mesh.dim), {}, [&](int step) {
    const Point edge = at(first ^ step) - at(first);
    return generic_height(edge) / norm(edge);
  });
  const auto along_steps = [&] {
    for (int k = 0; k < count; ++k) {
      turn[k] = first ^ (k & 1 ? steps[0] : 0) ^ (k & 2 ? steps[1] : 0) ^ (k & 4 ? steps[2] : 0);
    }
    return turn;
  };
  if (mirrors(cell.shape, along_steps()) != (sign < 0)) {
    std::swap(steps[mesh.dim - 2], steps[mesh.dim - 1]);
  }
  return along_steps();
}

void apply(RawMesh& mesh, const RawCell& cell, const Turn& turn) {
  const NodeLattice& lattice = cell.lattice();
  std::array<std::int32_t, 125> old;
  std::ranges::copy(mesh.nodes(cell), old.begin());
  const auto corners = std::span(turn).first(corner_count(cell.shape));
  for (int node = 0; node < lattice.size(); ++node) {
    const int from =
        cell.order == 1
            ? turn[node]
            : lattice.node_with(corner_weights(cell.shape, cell.order, lattice.indices[node]),
                                corners);
    mesh.cell_nodes[cell.first_node + node] = old[from];
  }
}

}  // namespace

void orient_cells(RawMesh& mesh) {
  std::map<std::pair<Shape, int>, Probes> probes;
  for (const RawCell& cell : mesh.cells) {
    auto found = probes.find({cell.shape, cell.order});
    if (found == probes.end()) {
      found = probes.emplace(std::pair{cell.shape, cell.order}, make_probes(cell.shape, cell.order))
                  .first;
    }
    apply(mesh, cell, canonical_turn(mesh, cell, checked_sign(mesh, cell, found->second)));
  }
}

}  // namespace dgcc::runtime

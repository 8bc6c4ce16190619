#include "runtime/mesh/straighten.h"

#include <algorithm>

#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// Not a round number, so that no mesh sits on the threshold with its periodic sides apart.
constexpr double nearly_straight = 0x1p-29;

/// Where the corners around a node would put it.
struct StraightNode {
  Point position{};
  double miss = 0;   ///< Its distance from there.
  double size = 0;   ///< Of its edge, face or cell.
  double noise = 0;  ///< The round-off in `miss`.

  bool is_near() const { return miss <= nearly_straight * size + noise; }
};

StraightNode straight_node(const RawMesh& mesh, const RawCell& cell, int node) {
  const auto& weights = cell.lattice().weights[node];
  const auto corners = mesh.corners(cell);
  const Point& actual = mesh.points[mesh.nodes(cell)[node]];
  StraightNode result;
  Point shift{};
  for (int k = 0; k < corner_count(cell.shape); ++k) {
    if (weights[k] == 0) continue;
    const Point offset = mesh.points[corners[k]] - actual;
    shift = shift + weights[k] * offset;
    result.size = std::max(result.size, 2 * norm(offset));
  }
  result.position = actual + shift;
  result.miss = largest(shift);
  result.noise = round_off(largest(actual) + result.size);
  return result;
}

}  // namespace

void straighten(RawMesh& mesh) {
  for (const RawCell& cell : mesh.cells) {
    if (cell.order == 1) continue;
    for (int node = 0; node < cell.lattice().size(); ++node) {
      const StraightNode straight = straight_node(mesh, cell, node);
      if (straight.is_near()) mesh.points[mesh.nodes(cell)[node]] = straight.position;
    }
  }
}

bool is_straight(const RawMesh& mesh, const RawCell& cell) {
  if (cell.order == 1) return true;
  for (int node = 0; node < cell.lattice().size(); ++node) {
    const StraightNode straight = straight_node(mesh, cell, node);
    if (straight.miss > straight.noise) return false;
  }
  return true;
}

bool has_straight_face(const RawMesh& mesh, const RawCell& cell, int face) {
  return std::ranges::all_of(cell.lattice().face_nodes[face],
                             [&](int node) { return straight_node(mesh, cell, node).is_near(); });
}

bool has_parallel_edges(const RawMesh& mesh, const RawCell& cell) {
  if (!is_tensor(cell.shape)) return true;
  const auto corners = mesh.corners(cell);
  const auto edge = [&](int from, int step) {
    return mesh.points[corners[from | step]] - mesh.points[corners[from]];
  };
  double twist = 0;
  double shortest = std::numeric_limits<double>::infinity();
  double magnitude = 0;
  for (int from = 0; from < corner_count(cell.shape); ++from) {
    magnitude = std::max(magnitude, largest(mesh.points[corners[from]]));
    for (int step = 1; step < corner_count(cell.shape); step *= 2) {
      if (from & step) continue;
      twist = std::max(twist, largest(edge(from, step) - edge(0, step)));
      shortest = std::min(shortest, largest(edge(from, step)));
    }
  }
  // Far from the origin, round-off in the corners is a real twist, which neighbours see.
  return twist <= std::min(round_off(magnitude), 1e-12 * shortest);
}

}  // namespace dgcc::runtime

#include "runtime/mesh/complete_cells.h"

#include <algorithm>
#include <bit>

#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/shared_points.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

/// How far the edge from corner `a` to `b` lies from its chord, a share `t` of the way along.
Point bulge(const RawMesh& mesh, const RawCell& cell, int a, int b, double t) {
  const auto position = [&](int step) {
    const int node = cell.lattice().node_with({cell.order - step, step}, std::array{a, b});
    return mesh.points[mesh.nodes(cell)[node]];
  };
  const CellMap along(Shape::Interval, cell.order, {t, 0, 0});
  Point sum = -t * (position(cell.order) - position(0));
  for (int step = 1; step <= cell.order; ++step) {
    sum = sum + along.values()[step] * (position(step) - position(0));
  }
  return sum;
}

/// The straight cell's point, plus each edge's bulge, faded out towards the other edges.
Point blend(const RawMesh& mesh, const RawCell& cell, int node) {
  const auto& weight = cell.lattice().weights[node];
  const auto corners = mesh.corners(cell);
  const Point& origin = mesh.points[corners[0]];
  Point sum{};
  for (int b = 1; b < corner_count(cell.shape); ++b) {
    sum = sum + weight[b] * (mesh.points[corners[b]] - origin);
    for (int a = 0; a < b; ++a) {
      if (weight[a] == 0 || weight[b] == 0) continue;
      if (!is_tensor(cell.shape)) {
        const double t = (1 + weight[b] - weight[a]) / 2;
        sum = sum + (weight[a] * weight[b] / (t * (1 - t))) * bulge(mesh, cell, a, b, t);
      } else if (std::has_single_bit(static_cast<unsigned>(a ^ b))) {
        const double both = weight[a] + weight[b];
        sum = sum + both * bulge(mesh, cell, a, b, weight[b] / both);
      }
    }
  }
  return origin + sum;
}

}  // namespace

void complete_cells(RawMesh& mesh) {
  SharedPoints shared;
  for (const RawCell& cell : mesh.cells) {
    for (int node = 0; node < cell.lattice().size(); ++node) {
      std::int32_t& number = mesh.cell_nodes[cell.first_node + node];
      if (number >= 0) continue;
      const CornerWeights weights =
          corner_weights(cell.shape, cell.order, cell.lattice().indices[node]);
      std::int32_t& known = SharedPoints::can_share(cell.shape, weights)
                                ? shared.at(mesh.corners(cell), weights)
                                : number;
      if (known < 0) {
        mesh.points.push_back(blend(mesh, cell, node));
        known = static_cast<std::int32_t>(mesh.points.size() - 1);
      }
      number = known;
    }
  }
}

}  // namespace dgcc::runtime

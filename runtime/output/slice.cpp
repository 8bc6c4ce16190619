#include "runtime/output/slice.h"

#include <array>
#include <cmath>

#include "runtime/mesh/locator.h"
#include "runtime/output/plot/scale.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

constexpr double clearly_more = 1.25;

/// The values at the centres of this rank's cells in a plane.
Extent extent_in(const Solver& solver, const Slice& slice,
                 const std::function<double(const double*)>& quantity) {
  Extent extent;
  for (ShapeCells& group : cells_by_shape(solver)) {
    std::erase_if(group.cells, [&](int cell) { return !slice.may_cut(solver.mesh(), cell); });
    const double middle = is_tensor(group.shape) ? 0.5 : 0.25;
    const std::vector<Point> centre = {{middle, middle, middle}};
    for_each_batch(solver, group.cells, centre, Exact::Included, [&](std::span<const double> rows) {
      for (std::size_t first = 0; first < rows.size(); first += solver.evaluated_columns()) {
        extent.include(quantity(&rows[first]));
      }
    });
  }
  return extent;
}

}  // namespace

bool Slice::may_cut(const Mesh& mesh, int cell) const {
  Extent extent;
  for (const std::int32_t node : mesh.nodes(cell)) extent.include(mesh.points[node][normal]);
  const double bulge = mesh.cells[cell].geometry_order > 1 ? (extent.high - extent.low) / 4 : 0;
  return extent.low - bulge <= plane && plane <= extent.high + bulge;
}

Slice choose_slice(const Solution& solution, const std::function<double(const double*)>& quantity) {
  const Box box = node_bounds(solution.solver.mesh().points);
  const auto side = [&](int axis) { return box.high[axis] - box.low[axis]; };
  int normal = 2;
  for (const int axis : {1, 0}) {
    if (side(axis) < 0.99 * side(normal)) normal = axis;
  }

  Slice best;
  double best_range = -1;
  // The mesh's sides come next to the middle, as they are often planes of symmetry.
  for (const double share : {0.5, 0.0, 1.0, 0.25, 0.75}) {
    const double place = box.low[normal] + share * side(normal);
    const Slice slice{normal, place, place + (share < 1 ? 1e-5 : -1e-5) * side(normal)};
    Extent extent;
    together(solution.ranks, [&] { extent = extent_in(solution.solver, slice, quantity); });
    std::array ends = {-extent.low, extent.high};
    solution.ranks.maximum(ends);
    const double range = ends[0] + ends[1];
    const double round_off = 1e-6 * std::abs(ends[1]);
    if (share == 0.5 || range > clearly_more * best_range + round_off) {
      best = slice;
      best_range = range;
    }
  }
  return best;
}

}  // namespace dgcc::runtime

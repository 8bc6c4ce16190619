#include "runtime/output/slice.h"

#include <array>
#include <cmath>

#include "runtime/mesh/lattice.h"
#include "runtime/output/plot/scale.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

constexpr double clearly_more = 1.25;

/// The values at the centres of this rank's cells in a plane.
Extent extent_in(const CellValues& values, const Slice& slice,
                 const std::function<double(const double*)>& quantity) {
  Extent extent;
  const auto is_cut = [&](const CellOutline& cell) { return slice.may_cut({cell.box}) ? 1 : 0; };
  values.for_each_group(is_cut, [&](const CellGroup& group) {
    group.evaluate(std::vector<Point>(1, reference_centre(group.shape)),
                   [&](std::span<const double> row) { extent.include(quantity(row.data())); });
  });
  return extent;
}

}  // namespace

Slice::Slice(const Box& bounds, int axis, double at) : normal(axis), place(at) {
  const double hair = 1e-5 * (bounds.high[axis] - bounds.low[axis]);
  plane = at + (at + 2 * hair < bounds.high[axis] ? hair : -hair);
}

bool Slice::may_cut(const CellOutline& cell) const { return cell.may_reach(normal, plane, plane); }

Slice choose_slice(const CellValues& values, Communicator& ranks, const Box& box,
                   const std::function<double(const double*)>& quantity) {
  const auto side = [&](int axis) { return box.high[axis] - box.low[axis]; };
  int normal = 2;
  for (const int axis : {1, 0}) {
    if (side(axis) < 0.99 * side(normal)) normal = axis;
  }

  Slice best(box, normal, box.low[normal]);
  double best_range = -1;
  // The mesh's sides come next to the middle, as they are often planes of symmetry.
  for (const double share : {0.5, 0.0, 1.0, 0.25, 0.75}) {
    const Slice slice(box, normal, box.low[normal] + share * side(normal));
    Extent extent;
    together(ranks, [&] { extent = extent_in(values, slice, quantity); });
    std::array ends = {-extent.low, extent.high};
    ranks.maximum(ends);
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

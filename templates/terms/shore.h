#pragma once

// A cell on a floor, such as a sea bed, is a *shore* if its water would not cover it when it lay
// flat. No polynomial is at rest there. So only a shore's means change: its water has one level,
// which holds its volume, and one velocity. A cell that is fed from above is no shore but a
// *sheet*, whose water runs down the slope as any other cell's does.

#include "templates/element/block.h"
#include "templates/element/medium.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE Real floor_at(const Cells& cells, int point) {
  Inputs in = uniform_inputs(cells.arguments);
  locate(cells, point, in);
  return law::floor_height(in)[0];
}

DGCC_INLINE Real mean_floor(const Cells& cells) {
  Inputs in = uniform_inputs(cells.arguments);
  locate_centre(cells, in);
  return law::floor_height(in)[0];
}

DGCC_INLINE Mask covers_floor(const Cells& cells, Real mean_depth) {
  return mean_depth + mean_floor(cells) > medium_of(cells)[medium.highest_floor];
}

/// The level whose depths at the volume's points have this mean. Newton's method comes down to it
/// in a few steps, as that mean is convex and piecewise linear.
DGCC_INLINE Real level_holding(const Cells& cells, Real mean_depth, Mask wanted) {
  const Tile all = medium_of(cells);
  Mask is_falling = wanted & (mean_depth > 0);
  Real level = select(is_falling, mean_depth + mean_floor(cells), all[medium.lowest_floor]);
#pragma unroll 1
  for (int round = 0; round < sizes.points && any_lane(is_falling); ++round) {
    Real covered = 0;
    Real volume = 0;
#pragma unroll 1
    for (int point = 0; point < sizes.points; ++point) {
      const Real depth = level - floor_at(cells, point);
      const Real share = select(depth > 0, all[medium.shares + point], Real(0));
      covered += share;
      volume += share * depth;
    }
    const Real next = level - (volume - mean_depth) / covered;
    is_falling &= (covered > 0) & (volume - mean_depth > 8 * epsilon * volume) & (next < level);
    level = select(is_falling, next, level);
  }
  return level;
}

/// A shore's level; infinity for a cell that is covered, and minus infinity for a sheet.
DGCC_INLINE Real stored_level(const Cells& cells) {
  return tile_at(cells.arguments.levels, cells.first_slot())[0];
}

/// What a stage's terms read at all of a cell's points.
DGCC_INLINE Inputs stage_inputs(const Cells& cells) {
  Inputs in = uniform_inputs(cells.arguments);
  if constexpr (has_floor) {
    const Real stored = stored_level(cells);
    in.shore[2] = select(stored == infinity(), Real(1), Real(0));
    in.shore[0] = select(is_finite(stored), Real(1), Real(0));
    in.level[0] = tile_at(cells.arguments.pool_levels, cells.first_slot())[0];
  }
  return in;
}

DGCC_INLINE void look_at_level_across(const Block& block, int face, Inputs& in) {
  if constexpr (has_floor) {
    in.level[1] = gather(static_cast<const Scalar*>(block.arguments.levels),
                         block.link(links.neighbour_cells + face));
    const Mask is_inner = block.outline[geometry.conditions + face] == 0;
    in.shore[1] = select(is_inner, select(is_finite(in.level[1]), Real(1), Real(0)), Real(-1));
  }
}

/// Turns what `look_at_level_across` has left into what the neighbour has.
DGCC_INLINE void look_back_at_levels(const Block& block, int face, Inputs& in) {
  if constexpr (has_floor) {
    const Real own = in.shore[0];
    in.shore[0] = in.shore[1];
    in.shore[1] = own;
    in.shore[2] = select(in.level[1] == infinity(), Real(1), Real(0));
    in.level[0] = gather(static_cast<const Scalar*>(block.arguments.pool_levels),
                         block.link(links.neighbour_cells + face));
    in.level[1] = stored_level(block);
  }
}

/// A shore has no gradients that could be trusted.
DGCC_INLINE Mask is_beside_shore(const Inputs& in) {
  if constexpr (!has_floor) return truth(false);
  return (in.shore[0] > 0) | (in.shore[1] > 0);
}

/// Leaves a shore only the mean of its rate.
DGCC_INLINE void flatten_on_shore(const Cells& cells, Tile rate) {
  if constexpr (has_floor) {
    const Mask shore = is_finite(stored_level(cells));
    if (!any_in_block(shore)) return;
    State mean;
    unrolled<components>([&](int c) { mean[c] = cells.mean_of(rate, c); });
    barrier();
    for_each<sizes.nodes>([&](int node) {
      unrolled<components>([&](int c) {
        rate[node * components + c] = select(shore, mean[c], rate[node * components + c]);
      });
    });
    barrier();
  }
}

/// Gives a shore's components the shape of the water that its level holds, and keeps their means.
DGCC_INLINE void settle_on_shore(const Cells& cells, Tile nodes) {
  if constexpr (has_floor) {
    if (!any_in_block(is_finite(stored_level(cells)))) return;
    const Real depth = cells.mean_of(nodes, floor_component);
    const Mask shore = is_finite(stored_level(cells)) & !covers_floor(cells, depth) & (depth > 0);
    if (!any_in_block(shore)) return;
    const Real level = level_holding(cells, depth, shore);
    const auto pool = [&](int node) {
      return greater(level - floor_at(cells, checked_node(node)), 0);
    };
    Real volume = 0;
    Real deepest = 0;
    for (int node = 0; node < sizes.nodes; ++node) {
      volume += cells.mean_weight(node) * pool(node);
      deepest = greater(pool(node), deepest);
    }
    // A node may have no share in the mean, or a negative one.
    const Mask has_shape = volume * (8 * sizes.nodes) > deepest;
    State mean;
    unrolled<components>([&](int c) { mean[c] = cells.mean_of(nodes, c); });
    barrier();
    for_each<sizes.nodes>([&](int node) {
      const Real shape = select(has_shape, pool(node) / volume, Real(1));
      unrolled<components>([&](int c) {
        nodes[node * components + c] = select(shore, shape * mean[c], nodes[node * components + c]);
      });
    });
    barrier();
  }
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

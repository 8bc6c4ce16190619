#pragma once

// Keeps the law's positive quantities above zero at every checked point, by scaling a cell towards
// its mean (Zhang and Shu, 2010).

#include "templates/element/medium.h"
#include "templates/law/admissible.h"
#include "templates/shocks/limiter_factor.h"
#include "templates/terms/shore.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A cell needs nothing if each quantity's lower bound is this share of its upper one.
constexpr Scalar proven_share = 0.1;
/// A cell does not count as limited for a change below this share of a component's size.
constexpr Scalar slight_share = 1e-4;

using GroupMasks = Values<law::bound_groups, Mask>;

/// For each group of bounds, the lanes whose nodal values alone do not prove that it needs nothing.
DGCC_INLINE GroupMasks may_need_limiting(const Block& block, Tile nodes, Tile extremes) {
  GroupMasks unproven;
  unrolled<law::bound_groups>([&](int group) { unproven[group] = truth(!positive_has_bounds); });
  if constexpr (!positive_has_bounds) return unproven;
  for_each<components>([&](int c) {
    Real low = nodes[c];
    Real high = low;
#pragma unroll 8
    for (int node = 1; node < sizes.nodes; ++node) {
      low = lesser(low, nodes[node * components + c]);
      high = greater(high, nodes[node * components + c]);
    }
    const Real overshoot = (lebesgue_constant - 1) / 2 * (high - low);
    extremes[2 * c] = low - overshoot;
    extremes[2 * c + 1] = high + overshoot;
  });
  barrier();
  Values<components, Interval> bounds;
  unrolled<components>([&](int c) { bounds[c] = {extremes[2 * c], extremes[2 * c + 1]}; });
  const auto quantities = law::positive_bounds(uniform_inputs(block.arguments), bounds);
  unrolled<positives>([&](int q) {
    unproven[law::group_of_bound(q)] |=
        !((quantities[q].low >= proven_share * quantities[q].high) & (quantities[q].low >= 0));
  });
  return unproven;
}

DGCC_INLINE State cell_mean(const Block& block, Tile nodes, Tile means) {
  for_each<components>([&](int c) { means[c] = block.mean_of(nodes, c); });
  barrier();
  return load<components>(means);
}

/// At the edge of a dry or cold region, some components' means are below round-off on the whole
/// solution's scale. Their signs and ratios mean nothing, so they are emptied: if that is all of
/// them, or if a positive quantity is about to underflow.
DGCC_INLINE void empty_negligible(const Block& block, const Inputs& in, Tile nodes, Mask wanted,
                                  State& mean) {
  const auto is_negligible = [&](int c) {
    return fabs(mean[c]) <= epsilon * constant(block.arguments, constants.sizes + c);
  };
  State emptied;
  Mask is_due = truth(true);
  unrolled<components>([&](int c) {
    emptied[c] = select(is_negligible(c), Real(0), mean[c]);
    is_due &= is_negligible(c);
  });
  unrolled<positives>([&](int q) {
    is_due |= law::positive(in, mean)[q] < tiny;
    wanted &= law::positive(in, emptied)[q] >= 0;
  });
  wanted &= is_due;
  if (!any_in_block(wanted)) return;
  for_each<sizes.nodes>([&](int node) {
    unrolled<components>([&](int c) {
      Real& value = nodes[node * components + c];
      value = select(wanted & is_negligible(c), Real(0), value);
    });
  });
  unrolled<components>([&](int c) { mean[c] = select(wanted, emptied[c], mean[c]); });
  barrier();
}

/// Gives a cell whose mean is admissible only to round-off a margin, and keeps its shape.
DGCC_INLINE void move_cell_inside(const Inputs& in, Tile nodes, Mask wanted, State& mean) {
  State inside = mean;
  const Mask is_on_edge = wanted & move_inside(in, inside);
  if (any_in_block(is_on_edge)) {
    for_each<sizes.nodes>([&](int node) {
      unrolled<components>([&](int c) {
        const Mask moves = is_on_edge & (inside[c] != mean[c]);
        nodes[node * components + c] *= select(moves, inside[c] / mean[c], Real(1));
      });
    });
    unrolled<components>([&](int c) { mean[c] = select(is_on_edge, inside[c], mean[c]); });
    barrier();
  }
}

template <BlockKernel Kernel>
DGCC_SEPARATE void restore_bounds(const Block block, Tile nodes, const GroupMasks unproven,
                                  Mask wanted, Scratch<Kernel, Phase::Limit> scratch) {
  const Tile points = tile<Array::PointStates>(scratch);
  Inputs in = uniform_inputs(block.arguments);
  locate_centre(block, in);
  State mean = cell_mean(block, nodes, tile<Array::Means>(scratch));
  empty_negligible(block, in, nodes, wanted, mean);
  move_cell_inside(in, nodes, wanted, mean);
  const Values<positives> floors = floors_at(in, mean);
  unrolled<positives>([&](int q) {
    const Mask negative = wanted & !(law::positive(in, mean)[q] >= floors[q]);
    block.report(negative, Failure::NegativeMean, q);
    wanted &= !negative;
  });
  Real noticed = 0;
  Mask moved = truth(false);
#pragma unroll 1
  for (int round = 0; round < law::bound_groups + law::species_move_others; ++round) {
    const int group = round % law::bound_groups;
    Mask due = moved;
    unrolled<law::bound_groups>([&](int g) { due = g == round ? wanted & unproven[g] : due; });
    if (law::bound_groups > 1 && !any_in_block(due)) continue;
    to_flux_points(block, nodes, points, tile<Array::VolumeBuffers>(scratch));
    const Real factor = admissible_factor(block, nodes, points, mean, floors, due, group);
    if (group > 0) moved |= factor < 1;
    for_each<sizes.nodes>([&](int node) {
      State u = load<components>(nodes + node * components);
      const State anchor = law::anchor(group, in, u, mean);
      unrolled<components>([&](int c) {
        const Scalar slight = slight_share * constant(block.arguments, constants.sizes + c);
        noticed = greater((1 - factor) * fabs(u[c] - anchor[c]) - slight, noticed);
        u[c] = select(factor < 1, anchor[c] + factor * (u[c] - anchor[c]), u[c]);
      });
      store(nodes + node * components, u);
    });
    barrier();
  }
  if (block.arguments.limited == nullptr) return;
  noticed = largest_in_cell(noticed);
  const Tile limited = tile_at(block.arguments.limited, block.first_slot());
  for_each<1>([&](int) { limited[0] = greater(noticed, limited[0]); });
}

/// Where a new state is formed, on its way to its field.
template <BlockKernel Kernel, Phase Now>
DGCC_INLINE Tile next_state(const Block& block, Scratch<Kernel, Now> scratch) {
  return nearby(block.field(block.arguments.next.out), tile<Array::Next>(scratch));
}

template <BlockKernel Kernel>
DGCC_INLINE void limit_and_store(const Block& block, Scratch<Kernel, Phase::Limit> scratch) {
  const Tile nodes = next_state(block, scratch);
  if constexpr (Kernel == BlockKernel::Stage) settle_on_shore(block, nodes);
  if constexpr (positives > 0) {
    const GroupMasks unproven = may_need_limiting(block, nodes, tile<Array::Extremes>(scratch));
    Mask wanted = truth(false);
    unrolled<law::bound_groups>([&](int group) { wanted |= unproven[group]; });
    if (any_in_block(wanted)) restore_bounds(block, nodes, unproven, wanted, scratch);
  }
  copy_if_apart<sizes.field_entries()>(nodes, block.field(block.arguments.next.out));
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

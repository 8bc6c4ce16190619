#pragma once

// Keeps the law's positive quantities above zero at every checked point, by scaling a cell towards
// its mean (Zhang and Shu, 2010).

/// A quantity is too low under this share of its value at the mean: round-off could turn its sign.
constexpr Scalar least_share = is_double ? 1e-9 : 1e-4;
/// The share that scaling restores. Ratios such as a velocity are wild where it is much less.
constexpr Scalar restored_share = 0.01;
/// Under this share a point is nearly empty, and may not be much faster than the mean: else the
/// edge of a vacuum speeds up without bound.
constexpr Scalar thin_share = 0.3;
constexpr Scalar most_speed_ratio = 2;
/// A cell needs nothing if each quantity's lower bound is this share of its upper one.
constexpr Scalar proven_share = 0.1;
/// A cell does not count as limited for a change below this share of a component's size.
constexpr Scalar slight_share = 1e-4;

using GroupMasks = Values<law::bound_groups, Mask>;

/// For each group of bounds, the lanes whose nodal values alone do not prove that it needs nothing.
DGCC_INLINE GroupMasks may_need_limiting(const Block& block, Tile nodes) {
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
    block.statistics[2 * c] = low - overshoot;
    block.statistics[2 * c + 1] = high + overshoot;
  });
  barrier();
  Values<components, Interval> bounds;
  unrolled<components>(
      [&](int c) { bounds[c] = {block.statistics[2 * c], block.statistics[2 * c + 1]}; });
  const auto quantities = law::positive_bounds(uniform_inputs(block.arguments), bounds);
  unrolled<positives>([&](int q) {
    unproven[law::group_of_bound(q)] |=
        !((quantities[q].low >= proven_share * quantities[q].high) & (quantities[q].low >= 0));
  });
  return unproven;
}

DGCC_INLINE State cell_mean(const Block& block, Tile nodes) {
  for_each<components>([&](int c) { block.statistics[c] = block.mean_of(nodes, c); });
  barrier();
  return load<components>(block.statistics);
}

/// Puts the state at the volume's and the faces' points into `main`.
DGCC_INLINE void to_flux_points(const Block& block, Tile nodes) {
  to_points(block.matrices(), nodes, block.main, block.second_work);
  for_each_face_batch([&](int first_face) {
    for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
      store(face_input(block) + place * components, own_trace(nodes, face, node));
    });
    barrier();
    to_face_points<components>(block, block.main + checked_face_point(first_face, 0) * components);
  });
}

DGCC_INLINE Real fastest_along_axes(Inputs in, const State& u) {
  Real fastest = 0;
  unrolled<dim>([&](int axis) {
    in.normal = Vector{};
    in.normal[axis] = 1;
    fastest = maximum(fastest, law::wavespeed(in, u)[0]);
  });
  return fastest;
}

DGCC_INLINE bool is_in_group(int quantity, int group) {
  return law::bound_groups == 1 || law::group_of_bound(quantity) == group;
}

/// How much of its distance from the anchor a point's state has to lose. The first quantity that is
/// too low decides; the estimate is exact if that is linear, and safe if it is concave.
DGCC_INLINE Real excess_at(const Inputs& in, const State& anchor, const State& u,
                           const Values<positives>& floors, int group) {
  auto at_anchor = law::positive(in, anchor);
  auto here = law::positive(in, u);
  unrolled<positives>([&](int q) {
    at_anchor[q] -= floors[q];
    here[q] -= floors[q];
  });
  Real excess = 0;
  Mask thin = truth(false);
  unrolled<positives>([&](int q) {
    if (is_in_group(q, group)) thin |= !(here[q] >= thin_share * at_anchor[q]);
  });
  if (!any_lane(thin)) return excess;
  if (group == 0) {
    const Real ratio =
        most_speed_ratio * fastest_along_axes(in, anchor) / fastest_along_axes(in, u);
    excess = select(thin & (ratio < 1), Real(0.1), excess);
  }
  unrolled<positives>([&](int k) {
    const int q = positives - 1 - k;
    if (!is_in_group(q, group)) return;
    const Real estimate = (restored_share * at_anchor[q] - here[q]) / (at_anchor[q] - here[q]);
    const Real usable = select((estimate > 0) & (estimate <= 1), estimate, Real(0.5));
    excess = select(here[q] >= least_share * at_anchor[q], excess, usable);
  });
  return excess;
}

/// The factor on a cell's departure from its anchor that makes every checked point admissible.
DGCC_INLINE Real admissible_factor(const Block& block, Tile nodes, const State& mean,
                                   const Values<positives>& floors, Mask wanted, int group) {
  constexpr int attempts = 2 * positives + 6;
  Inputs in = uniform_inputs(block.arguments);
  Real factor = 1;
#pragma unroll 1
  for (int attempt = 0; attempt <= attempts; ++attempt) {
    Real excess = 0;
    for_each<sizes.checked_points()>([&](int point) {
      const int node = point - checked_node(0);
      State u =
          load<components>(node < 0 ? block.main + point * components : nodes + node * components);
      in.x = block.position(point);
      const State anchor = law::anchor(group, in, u, mean);
      unrolled<components>([&](int c) { u[c] = anchor[c] + factor * (u[c] - anchor[c]); });
      excess = greater(excess, excess_at(in, anchor, u, floors, group));
    });
    excess = select(wanted, largest_in_cell(excess), Real(0));
    if (!any_in_block(excess > 0)) break;
    factor *= attempt < attempts ? 1 - excess : select(excess > 0, Real(0), Real(1));
  }
  return factor;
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

DGCC_SEPARATE void restore_bounds(const Block block, Tile nodes, const GroupMasks unproven,
                                  Mask wanted) {
  Inputs in = uniform_inputs(block.arguments);
  in.x = block.centre();
  State mean = cell_mean(block, nodes);
  empty_negligible(block, in, nodes, wanted, mean);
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
    to_flux_points(block, nodes);
    const Real factor = admissible_factor(block, nodes, mean, floors, due, group);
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

/// Limits a new state that lies `nearby` its field, and stores it there.
DGCC_INLINE void limit_and_store(const Block& block, Tile nodes, Tile field) {
  barrier();
  if constexpr (positives > 0) {
    const GroupMasks unproven = may_need_limiting(block, nodes);
    Mask wanted = truth(false);
    unrolled<law::bound_groups>([&](int group) { wanted |= unproven[group]; });
    if (any_in_block(wanted)) restore_bounds(block, nodes, unproven, wanted);
  }
  copy_if_apart<sizes.field_entries()>(nodes, field);
}

#pragma once

// A uniform state has no rate of change, so a block that no wave has reached needs no operator.
// Whether it is at rest depends on the stage's input alone. Its `Motion` only spares it from
// writing what its fields hold already, so a restart, which forgets that, gives the same bits.

enum class Motion {
  Moving,
  Still,    ///< Every rate has been zero since this attempt at a step began.
  Settled,  ///< So it was for a whole attempt: all states are equal, and all rates zero.
};

DGCC_INLINE Real& motion_of(const Block& block) {
  return tile_at(block.arguments.motion, block.first_slot())[0];
}
DGCC_INLINE void set_motion(const Block& block, Motion motion) {
  if constexpr (can_rest) for_each<1>([&](int) { motion_of(block) = Scalar(int(motion)); });
}
DGCC_INLINE bool has_motion(const Block& block, Motion motion) {
  Mask matches = truth(false);
  for_each<1>([&](int) { matches = motion_of(block) == Scalar(int(motion)); });
  return any_in_block(matches);
}

DGCC_INLINE bool is_zero(Tile field) {
  Mask differs = truth(false);
  for_each<1>([&](int) { differs = field[0] != 0; });
  if (any_in_block(differs)) return false;
  for_each<sizes.field_entries()>([&](int i) { differs |= field[i] != 0; });
  return !any_in_block(differs);
}

/// Differences below this share are the operator's own round-off. Were they to count, each cell
/// would wake the next.
constexpr Scalar rest_share = (is_double ? 64 : 8) * epsilon;

DGCC_INLINE Mask differ(const State& a, const State& b, const State& slack) {
  Mask any = truth(false);
  unrolled<components>([&](int c) { any |= !(fabs(a[c] - b[c]) <= slack[c]); });
  return any;
}

/// Narrows the slack to this cell's own round-off. A flux over a speed has its component's units,
/// so momentum has a size in a gas at rest. A NaN in either leaves no slack at all.
DGCC_INLINE void narrow_slack(const Inputs& in, const State& u, State& slack) {
  const Gradient flux = law::flux(in, u);
  const Real slowness = 1 / (fastest_along_axes(in, u) + tiny);
  unrolled<components>([&](int c) {
    Real size = fabs(u[c]);
    unrolled<dim>([&](int axis) { size += fabs(flux[c * dim + axis]) * slowness; });
    slack[c] = minimum(rest_share * size, slack[c]);
  });
}

DGCC_INLINE Mask boundaries_differ(const Block& block, const State& u, const State& slack) {
  Mask differs = truth(false);
  for_each_face_batch([&](int first_face) {
    if (face_batch == 1 && !on_boundary(block, first_face)) return;
    for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
      if (!on_boundary(block, face)) return;
      const Tile pair = block.second_work + place * 2 * components;
      store(pair, u);
      store(pair + components, u);
      apply_boundaries(block, face, point, pair);
      differs |= differ(load<components>(pair + components), u, slack);
    });
  });
  return differs;
}

/// Whether each cell holds one state, and sees the same across all its faces.
DGCC_INLINE bool is_at_rest(const Block& block, Tile state) {
  if constexpr (!can_rest) return false;
  const State u = load<components>(state);
  State slack;
  unrolled<components>(
      [&](int c) { slack[c] = rest_share * constant(block.arguments, constants.sizes + c); });
  Mask differs = differ(load<components>(state + (sizes.nodes - 1) * components), u, slack);
  if (any_in_block(differs)) return false;

  Inputs in = uniform_inputs(block.arguments);
  in.x = block.position(0);
  narrow_slack(in, u, slack);
  for_each<sizes.nodes>(
      [&](int node) { differs |= differ(load<components>(state + node * components), u, slack); });
  if (any_in_block(differs)) return false;
  for_each<sizes.faces>([&](int face) {
    const Across across = state_across(block, face);
#pragma unroll 1
    for (int node = 0; node < sizes.face_nodes; ++node) differs |= differ(across[node], u, slack);
  });
  return !any_in_block(differs | boundaries_differ(block, u, slack));
}

/// Stands in for `rate_of_change`, and like it leaves the faces' wave speeds in `statistics`.
DGCC_INLINE Tile rate_at_rest(const Block& block, Tile state) {
  Inputs in = uniform_inputs(block.arguments);
  const State u = load<components>(state);
  for_each<sizes.surface_points()>([&](int i) {
    in.x = block.position(sizes.points + i);
    in.normal = load<dim>(block.frame(i / sizes.face_points, i % sizes.face_points));
    block.statistics[i] = law::riemann(in, u, u)[components];
  });
  for_each<sizes.field_entries()>([&](int i) { block.first_work[i] = 0; });
  barrier();
  return block.first_work;
}

#pragma once

// Which blocks need the operator. A uniform state has no rate of change, so one that no wave has
// reached does not. Whether it is at rest depends on the stage's input alone. Its `Motion` only
// spares it from looking again at what has not changed, and from writing what its fields hold
// already, so a restart, which forgets that, gives the same bits.

#include "templates/law/speeds.h"
#include "templates/terms/boundary.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

enum class Motion {
  Moving,
  Still,    ///< Every rate has been zero since this attempt at a step began.
  Settled,  ///< So it was for a whole attempt: all states are equal, and all rates zero.
};

/// Each stage sets it anew, in another array than the one that the neighbours are reading.
DGCC_INLINE void set_motion(const Block& block, Motion motion) {
  if constexpr (!can_rest) return;
  for_each<1>([&](int) {
    tile_at(block.arguments.next_motion, block.first_slot())[0] = Scalar(int(motion));
  });
}

/// Whether `test()` holds in any lane. On a GPU, one thread of each cell does the reading.
template <class Test>
DGCC_INLINE bool in_any_cell(Test test) {
  Mask holds = truth(false);
  for_each<1>([&](int) { holds = test(); });
  return any_in_block(holds);
}

/// What `set_motion` last said of a block, which is the same in all its cells. A GPU does not wait
/// for it until it is asked.
class LastMotion {
 public:
  DGCC_INLINE explicit LastMotion(const Cells& cells)
      : mark_(static_cast<const Scalar*>(cells.arguments.motion)[cells.first_slot()]) {}

  DGCC_INLINE bool is(Motion motion) const { return can_rest && mark_ == Scalar(int(motion)); }

 private:
  Scalar mark_;
};

/// Then nothing that the block reads has changed since it was last found at rest.
DGCC_INLINE bool is_settled_all_round(const Block& block, LastMotion last) {
  if (!last.is(Motion::Settled)) return false;
  return !in_any_cell([&] {
    Mask may_move = truth(false);
    unrolled<sizes.faces>([&](int face) {
      may_move |= gather(static_cast<const Scalar*>(block.arguments.motion),
                         block.link(links.neighbour_slots + face)) != Scalar(int(Motion::Settled));
    });
    return may_move;
  });
}

DGCC_INLINE bool is_zero(Tile field) {
  if (in_any_cell([&] { return field[0] != 0; })) return false;
  Mask differs = truth(false);
  for_each<sizes.field_entries()>([&](int i) { differs |= field[i] != 0; });
  return !any_in_block(differs);
}

/// Differences below this share are the operator's own round-off. Were they to count, each cell
/// would wake the next.
constexpr Scalar rest_share = (is_double ? 64 : 8) * epsilon;

/// No component's slack is more than this, even where waves stand still.
DGCC_INLINE Real most_slack(const State& u) {
  Real size = 0;
  unrolled<components>([&](int c) { size += fabs(u[c]); });
  return 256 * rest_share * size;
}

DGCC_INLINE Mask differ(const State& a, const State& b, const State& slack) {
  Mask any = truth(false);
  unrolled<components>([&](int c) { any |= !(fabs(a[c] - b[c]) <= slack[c]); });
  return any;
}

/// Each component's round-off. A flux over a speed has its component's units, so momentum has a
/// size in a gas at rest. A NaN in either leaves no slack at all.
DGCC_INLINE State slack_at(const Block& block, const State& u) {
  const Inputs in = uniform_inputs(block.arguments);
  const Gradient flux = law::flux(in, u);
  const Real slowness = 1 / (fastest_along_axes(in, u) + tiny);
  State slack;
  unrolled<components>([&](int c) {
    Real size = fabs(u[c]);
    unrolled<dim>([&](int axis) { size += fabs(flux[c * dim + axis]) * slowness; });
    slack[c] = minimum(rest_share * size, most_slack(u));
  });
  return slack;
}

/// A quick look at two nodes, which is enough for nearly all blocks in motion.
DGCC_INLINE bool plainly_varies(Tile state) {
  return in_any_cell([&] {
    const State first = load<components>(state);
    State slack;
    unrolled<components>([&](int c) { slack[c] = most_slack(first); });
    return differ(load<components>(state + (sizes.nodes - 1) * components), first, slack);
  });
}

/// Whether each cell holds one state, and its neighbours show the same. If so, it sets `slack`.
DGCC_INLINE bool is_uniform(const Block& block, Tile state, State& slack) {
  if (!can_rest || plainly_varies(state)) return false;
  const State u = load<components>(state);
  slack = slack_at(block, u);
  Mask differs = truth(false);
  for_each<sizes.nodes>(
      [&](int node) { differs |= differ(load<components>(state + node * components), u, slack); });
  if (any_in_block(differs)) return false;
  for_each<sizes.faces>([&](int face) {
    const Across across = state_across(block, face);
#pragma unroll 1
    for (int node = 0; node < sizes.face_nodes; ++node) differs |= differ(across[node], u, slack);
  });
  return !any_in_block(differs);
}

DGCC_INLINE bool boundaries_differ(const Block& block, Tile state, const State& slack, Tile pairs) {
  const State u = load<components>(state);
  Mask differs = truth(false);
  for_each_face_batch([&](int first_face) {
    if (!may_touch_boundary(block, first_face)) return;
    for_each<face_batch * sizes.face_points>([&](int place) {
      store(pairs + 2 * place * components, u);
      store(pairs + (2 * place + 1) * components, u);
    });
    apply_boundaries(block, state, first_face, pairs);
    for_each<face_batch * sizes.face_points>([&](int place) {
      differs |= differ(load<components>(pairs + (2 * place + 1) * components), u, slack);
    });
  });
  return any_in_block(differs);
}

/// What a stage has to do for a block.
struct Duty {
  bool needs_operator;
  Motion motion;  ///< As the block came into the stage; `Moving` unless it is at rest.
};

/// It tells the next stage too.
template <BlockKernel Kernel>
DGCC_INLINE Duty find_duty(const Block& block, Tile state, LastMotion last, bool is_viscous,
                           Scratch<Kernel> scratch) {
  State slack;
  const bool at_rest =
      !is_viscous && (is_settled_all_round(block, last) ||
                      (is_uniform(block, state, slack) &&
                       !boundaries_differ(block, state, slack, tile<Array::FaceBuffers>(scratch))));
  const Motion motion = !at_rest                   ? Motion::Moving
                        : last.is(Motion::Settled) ? Motion::Settled
                        : last.is(Motion::Still)   ? Motion::Still
                                                   : Motion::Moving;
  set_motion(block,
             motion == Motion::Still && block.arguments.is_last != 0 ? Motion::Settled : motion);
  return {!at_rest, motion};
}

/// A still block's stage. A combination of equal states could round.
DGCC_INLINE void carry_over(const Block& block, Tile state) {
  for_each<sizes.field_entries()>([&](int i) {
    block.field(block.arguments.next.out)[i] = state[i];
    block.field(block.arguments.kept.out)[i] = 0;
  });
}

/// Stands in for `rate_of_change`, as far as the stage will read what that leaves.
template <BlockKernel Kernel>
DGCC_INLINE Tile rate_at_rest(const Block& block, Tile state, Motion motion,
                              Scratch<Kernel> start) {
  const auto scratch = enter<Phase::Volume>(start);
  const Tile rate = tile<Array::VolumeBuffers>(scratch);
  if (motion != Motion::Settled) for_each<sizes.field_entries()>([&](int i) { rate[i] = 0; });
  if (block.arguments.is_last == 0) return rate;
  Inputs in = uniform_inputs(block.arguments);
  const State u = load<components>(state);
  constexpr int alike = sizes.affine ? sizes.face_points : 1;
  for_each<sizes.surface_points() / alike>([&](int i) {
    const int first = i * alike;
    in.normal = load<dim>(block.frame(first / sizes.face_points, first % sizes.face_points));
    const Real speed = riemann(in, u, u)[components];
    for (int k = 0; k < alike; ++k) tile<Array::Speeds>(scratch)[first + k] = speed;
  });
  return rate;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

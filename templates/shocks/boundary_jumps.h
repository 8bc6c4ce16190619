#pragma once

// The jumps that boundary data put into a linear law, for runtime/solver/jump_watch.h. By the time
// that one of them reaches the next face, it looks like any short wave.

#include "templates/element/medium.h"
#include "templates/law/magnitudes.h"
#include "templates/law/speeds.h"
#include "templates/shocks/directions.h"
#include "templates/terms/boundary.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr bool watches_jumps = is_linear && detector == Detector::Auto;

/// A state, moved by as much of its difference from another as travels along the normal.
DGCC_INLINE State after_waves(const Directions& looking, Inputs in, State own, const State& other) {
  in.outside_field = in.field = in.field_mean;  // Near enough, and spares reading the rest.
  const State here = along(law::flux(in, own), in.normal);
  State there = along(law::flux(in, other), in.normal);
  if constexpr (source_reads_gradient) {
    const State path = law::path(in, own, other);
    unrolled<components>([&](int c) { there[c] -= path[c]; });
  }
  const Real slowness = 1 / (fastest_along(looking, in, own) + tiny);
  unrolled<components>([&](int c) { own[c] += (there[c] - here[c]) * slowness; });
  return own;
}

/// How far the waves that enter at a point would move the sensors, for the data of time `in.t`.
DGCC_INLINE Values<sensors> entering(const Inputs& in, Real condition, const State& u) {
  const State outside = outside_state(in, condition, u, u, u);
  const auto open = riemann(in, u, outside);
  const auto still = riemann(in, u, u);
  State moved;
  unrolled<components>(
      [&](int c) { moved[c] = u[c] + (still[c] - open[c]) / (fabs(open[components]) + tiny); });
  Values<sensors> change = law::sensor(in, moved);
  unrolled<sensors>([&](int s) { change[s] -= law::sensor(in, u)[s]; });
  return change;
}

/// Over a step, the part of the data's change that stays however often the step is halved. Without
/// a step, how far the data and the state disagree.
DGCC_INLINE Values<sensors> boundary_jump(Inputs in, Scalar step, Real condition, const State& u) {
  constexpr int halvings = 10;
  const auto distance = [](const Values<sensors>& a, const Values<sensors>& b) {
    Real sum = 0;
    unrolled<sensors>([&](int s) { sum += fabs(a[s] - b[s]); });
    return sum;
  };
  Real start = in.t - step;
  Values<sensors> early{};
  Values<sensors> late{};
  Mask stays = condition > 0;
#pragma unroll 1
  for (int look = 0; look < (step > 0 ? halvings + 2 : 1) && any_lane(stays); ++look) {
    if (look > 0) in.t = look == 1 ? start : start + step / Scalar(1 << (look - 1));
    const Values<sensors> now = entering(in, condition, u);
    if (look < 2) {
      (look == 0 ? late : early) = now;
      continue;
    }
    const Real first = distance(early, now);
    const Real second = distance(now, late);
    stays &= greater(first, second) > Scalar(0.6) * distance(early, late);
    start = select(first < second, in.t, start);
    unrolled<sensors>([&](int s) {
      early[s] = select(first < second, now[s], early[s]);
      late[s] = select(first < second, late[s], now[s]);
    });
  }
  unrolled<sensors>([&](int s) { late[s] = select(stays, fabs(late[s] - early[s]), Real(0)); });
  return late;
}

DGCC_INLINE void measure_boundary_jumps(const Block& block, Inputs in, Tile state) {
  const auto step = Scalar(block.arguments.step);
  if (boundaries == 0 || (step > 0 && !boundary_reads_time)) return;
  barrier();
  for_each<sizes.faces>([&](int face) {
    if (!on_boundary(block, face)) return;
    in.normal = block.mean_normal(face);
#pragma unroll 1
    for (int i = 0; i < sizes.face_nodes; ++i) {
      locate(block, checked_node(face_node_numbers[face * sizes.face_nodes + i]), in);
      const Values<sensors> jump = boundary_jump(
          in, step, block.outline[geometry.conditions + face], own_trace(state, face, i));
      const Values<sensors> lengths = unsquared(magnitudes(jump, BySensor{}), BySensor{});
      unrolled<sensors>(
          [&](int s) { raise(block.arguments, results.boundary_jumps + s, lengths[s]); });
    }
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

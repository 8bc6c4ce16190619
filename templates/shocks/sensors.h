#pragma once

// What the detectors see of a cell: its sensors' values, jumps and modes.

#include "generated/law.h"
#include "templates/element/medium.h"
#include "templates/element/prefetch.h"
#include "templates/law/magnitudes.h"
#include "templates/shocks/sensed_gradient.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

using Sensed = Values<sensors>;

/// How far each sensor moves when the state's components move by a generous round-off.
DGCC_INLINE Sensed sensor_noise(const Block& block, Inputs in, Tile state) {
  constexpr Scalar round_off = is_double ? 1e-11 : 1e-5;
  locate_centre(block, in);
  const State u = block.mean_of_corners(state);
  const Sensed centre = law::sensor(in, u);
  Sensed noise{};
  unrolled<components>([&](int c) {
    State moved = u;
    moved[c] += round_off * constant(block.arguments, constants.sizes + c);
    const Sensed there = law::sensor(in, moved);
    unrolled<sensors>([&](int s) { noise[s] += greater(fabs(there[s] - centre[s]), Real(0)); });
  });
  add_gradient_noise(block, in, u, round_off, noise);
  return noise;
}

/// Puts the sensors' values at the first so many nodes into `sensed`, in their units, and reports
/// their extremes.
DGCC_INLINE void sense_nodes(const Block& block, Inputs in, Tile state, int nodes,
                             const Sensed& per_unit, Tile sensed) {
  Sensed high;
  Sensed low;
  unrolled<sensors>([&](int s) { high[s] = low[s] = -infinity(); });
  differentiate_for_sensors(block, state, sensed);
  for_first<sizes.nodes>(nodes, [&](int node) {
    prefetch_coming_state<sizes.nodes>(block, node);
    prefetch_coming_nodal_medium(block, node);
    locate(block, checked_node(node), in);
    sense_gradient(block, sensed, node, in);
    const Sensed values = law::sensor(in, load<components>(state + node * components));
    const Sensed lengths = magnitudes(values, BySensor{});
    unrolled<sensors>([&](int s) {
      const Real value = is_in_vector<sensors>(s, BySensor{}) ? lengths[s] : values[s];
      high[s] = greater(value, high[s]);
      low[s] = greater(-value, low[s]);
      sensed[node * sensors + s] = values[s] * per_unit[s];
    });
  });
  unrolled<sensors>([&](int s) {
    if (is_in_vector<sensors>(s, BySensor{})) {
      high[s] = sqrt(high[s]);
      low[s] = -sqrt(-low[s]);
    }
    raise(block.arguments, results.sensor_highs + s, high[s]);
    raise(block.arguments, results.sensor_lows + s, low[s]);
  });
  barrier();
}

/// `seen(in, own, other)` is the state to compare a node's with. A jump between two materials is
/// no sign of a shock.
template <class Seen>
DGCC_INLINE Sensed largest_jumps(const Block& block, Inputs in, Tile state, const Sensed& per_unit,
                                 Tile sensed, Seen seen) {
  Sensed largest{};
  for_each<sizes.faces>([&](int face) {
    const Across across = state_across(block, face);
    in.normal = block.mean_normal(face);
    Sensed sum{};
    for (int i = 0; i < sizes.face_nodes; ++i) {
      const int node = face_node_numbers[face * sizes.face_nodes + i];
      locate(block, checked_node(node), in);
      const State beyond = seen(in, own_trace(state, face, i), across[i]);
      sense_gradient_across(block, sensed, face, node, own_trace(state, face, i), beyond, in);
      const Sensed other = law::sensor(seen_from_across(block, face, i, in), beyond);
      unrolled<sensors>([&](int s) {
        const Real jump = other[s] * per_unit[s] - sensed[node * sensors + s];
        sum[first_of_sensor(s)] += jump * jump;
      });
    }
    unrolled<sensors>([&](int s) {
      if constexpr (has_interfaces) sum[s] = select(is_interface(block, face), Real(0), sum[s]);
      largest[s] = greater(sum[s], largest[s]);
    });
  });
  unrolled<sensors>([&](int s) {
    largest[s] = sqrt(largest_in_cell(largest[s]) * (Scalar(1) / sizes.face_nodes));
  });
  return largest;
}

/// Puts the squared norms into `shells`, as [degree][sensor].
DGCC_INLINE void sum_shells(Tile modes, Tile shells) {
  for_each<sizes.order + 1>([&](int degree) {
    Sensed sum{};
    for (int i = shell_starts[degree]; i < shell_starts[degree + 1]; ++i) {
      const Sensed mode = load<sensors>(modes + modes_by_shell[i] * sensors);
      unrolled<sensors>([&](int s) { sum[first_of_sensor(s)] += mode[s] * mode[s]; });
    }
    store(shells + degree * sensors, sum);
  });
  barrier();
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

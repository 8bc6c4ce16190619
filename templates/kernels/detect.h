#pragma once

// Finds each cell's viscosity from its sensors.

#include "generated/basis.h"
#include "templates/kernels/rest.h"
#include "templates/shocks/activation.h"
#include "templates/shocks/boundary_jumps.h"
#include "templates/shocks/sensors.h"
#include "templates/shocks/shear.h"
#include "templates/shocks/strength.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// The sensors' extent over the whole domain.
struct SensorScales {
  Sensed per_unit;
  Sensed range;  ///< In units.

  DGCC_INLINE explicit SensorScales(const Arguments& arguments) {
    unrolled<sensors>([&](int s) {
      const Real high = constant(arguments, constants.sensor_highs + s);
      const Real low = constant(arguments, constants.sensor_lows + s);
      const Real size = constant(arguments, constants.sensor_units + s);
      per_unit[s] = select(size > tiny, 1 / size, Real(0));
      range[s] = (high - low) * per_unit[s];
    });
  }
};

/// For a linear law, reports the jumps across faces, and tells whether the host has seen a true
/// one.
DGCC_INLINE bool has_had_jumps(const Block& block, const Inputs& in, Tile state,
                               const SensorScales& scales, Tile sensed) {
  if constexpr (!watches_jumps) return true;
  const Arguments& arguments = block.arguments;
  const Directions looking = directions_of(block);
  // After the start only waves count, and not what a boundary or a source piles up in one place.
  const Sensed moving =
      largest_jumps(block, in, state, scales.per_unit, sensed,
                    [&](const Inputs& at, const State& own, const State& other) {
                      return arguments.step > 0 ? after_waves(looking, at, own, other) : other;
                    });
  unrolled<sensors>([&](int s) { raise(arguments, results.sensor_jumps + s, moving[s]); });
  return constant(arguments, constants.has_jumps) != 0;
}

/// Calls `use(sensor, its portrait)` for each sensor, in one of each cell's threads.
template <bool WithJumps, class Use>
DGCC_INLINE void for_each_portrait(const Block& block, const Inputs& in, Tile state,
                                   const SensorScales& scales,
                                   Scratch<BlockKernel::Detect, Phase::Volume> scratch, Use use) {
  const Tile sensed = tile<Array::Sensed>(scratch);
  const Tile shells = tile<Array::Shells>(scratch);
  Sensed jumps{};
  if constexpr (WithJumps) {
    jumps = largest_jumps(block, in, state, scales.per_unit, sensed,
                          [](const Inputs&, const State&, const State& other) { return other; });
  }
  sum_shells(to_modes(block, sensed, buffers<Array::VolumeBuffers>(scratch)), shells);
  for_each<1>([&](int) {
    const Sensed noise =
        unsquared(magnitudes(sensor_noise(block, in, state), BySensor{}), BySensor{});
    unrolled<sensors>([&](int s) {
      if (first_of_sensor(s) != s) return;
      Portrait cell{.jump = jumps[s],
                    .range = scales.range[s],
                    .noise = noise[s] * scales.per_unit[s],
                    .is_positive = sensor_is_positive(s)};
      unrolled<sizes.order + 1>([&](int degree) {
        cell.squares[degree] = shells[degree * sensors + s];
        cell.squared_norm += cell.squares[degree];
      });
      use(s, cell);
    });
  });
}

/// That of the least smooth sensor, in one of each cell's threads.
DGCC_INLINE Real find_activation(const Block& block, const Inputs& in, Tile state,
                                 const SensorScales& scales,
                                 Scratch<BlockKernel::Detect, Phase::Volume> scratch) {
  constexpr bool is_auto = detector == Detector::Auto;
  Real strongest = 0;
  for_each_portrait<is_auto>(block, in, state, scales, scratch, [&](int s, const Portrait& cell) {
    if constexpr (damps_waves && is_auto) {
      if (cell.is_positive) {
        const Tile sensed = tile<Array::Sensed>(scratch) + s;
        strongest = greater(activation_beside_shear(block, in, state, sensed, cell), strongest);
        return;
      }
    }
    strongest = greater(activation(cell), strongest);
  });
  return strongest;
}

DGCC_INLINE void detect_viscosity(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::Detect> start{memory};
  const Block block(arguments, number, start);
  const Tile state = block.field(arguments.state);
  const Tile sensed = tile<Array::Sensed>(start);
  const Inputs in = uniform_inputs(arguments);
  const SensorScales scales(arguments);
  if constexpr (watches_jumps) measure_boundary_jumps(block, in, state);
  // The other detectors can find fault with a constant.
  State slack;
  const bool is_flat =
      detector == Detector::Auto && !sensor_reads_place &&
      (is_settled_all_round(block, LastMotion(block)) || is_uniform(block, state, slack));
  sense_nodes(block, in, state, is_flat ? 1 : sizes.nodes, scales.per_unit, sensed);
  Viscosity nu{};
  // Without a detector, only a mesh that adapts runs this, for the sensors' extremes.
  if (detector != Detector::None && !is_flat && has_had_jumps(block, in, state, scales, sensed)) {
    const Real active = find_activation(block, in, state, scales, enter<Phase::Volume>(start));
    nu = viscosity_for(block, in, state, active);
  }
  for_each<1>([&](int) {
    tile_at(arguments.cell_viscosity[0], block.first_slot())[0] = nu.across;
    if (sizes.stretched) tile_at(arguments.cell_viscosity[1], block.first_slot())[0] = nu.along;
    raise(arguments, results.viscosity, nu.across);
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// A Runge-Kutta stage, in one pass over memory.

#include "templates/kernels/measure.h"
#include "templates/kernels/rest.h"
#include "templates/shocks/limiter.h"
#include "templates/terms/operator.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE void run_stage(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::Stage> start{memory};
  const Cells cells(arguments, number);
  const LastMotion last_motion(cells);
  const LoadedBlock loaded = load_block(cells, start);
  const Block& block = loaded.block;
  const Tile state = loaded.state;
  const ViscosityField viscosity(block, start);
  const Duty duty = find_duty(block, state, last_motion, viscosity.is_present, start);
  const bool is_last = arguments.is_last != 0;
  if (!is_last && duty.motion == Motion::Settled) return;
  if (!is_last && duty.motion == Motion::Still) return carry_over(block, state);

  const Tile rate = duty.needs_operator ? rate_of_change(block, state, viscosity, start)
                                        : rate_at_rest(block, state, duty.motion, start);
  const auto update = enter<Phase::Update>(start);
  if (is_last) {
    if (duty.motion != Motion::Settled) measure_error(block, rate);
    measure_state(block, state, duty.needs_operator ? sizes.nodes : 1, tile<Array::Speeds>(update),
                  viscosity);
    return;
  }
  const Tile next = next_state(block, update);
  combine_rate(block, rate, [&](int node, const State& values) {
    store_staggered(next + node * components, values);
  });
  limit_and_store(block, enter<Phase::Limit>(update));
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

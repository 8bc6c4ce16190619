#pragma once

#include "templates/kernels/rest.h"
#include "templates/kernels/update.h"
#include "templates/shocks/limiter.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A step's first stage needs no operator, as the step before ended with it: `kept` is that rate.
/// Initial data come without one.
DGCC_INLINE void run_first_stage(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::FirstStage> start{memory};
  const Block block(arguments, number, start);
  if (LastMotion(block).is(Motion::Settled)) return set_motion(block, Motion::Settled);
  const bool is_still =
      can_rest && arguments.kept.out != nullptr && is_zero(block.field(arguments.kept.out));
  set_motion(block, is_still ? Motion::Still : Motion::Moving);
  const auto update = enter<Phase::Update>(start);
  const Tile next = is_still ? block.field(arguments.next.out) : next_state(block, update);
  for_each<sizes.nodes>([&](int node) {
    store_staggered(next + node * components, combine(block, arguments.next, node, State{}));
  });
  if (!is_still) limit_and_store(block, enter<Phase::Limit>(update));
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

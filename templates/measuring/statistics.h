#pragma once

// Averages and maxima over time, at the nodes. A value is taken to be linear within a step.

#include "generated/measuring.h"
#include "templates/element/gradients.h"
#include "templates/element/medium.h"
#include "templates/element/statistics_store.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE void follow(Tile kept, Real now, const StepShare& step, bool is_average) {
  const auto skipped = Scalar(step.skipped);
  const Real last = kept[Kept::last];
  const Real first = step.skipped == 1 ? now : last + skipped * (now - last);
  kept[Kept::last] = now;
  if (!is_average) {
    kept[Kept::value] = maximum(step.begins != 0 ? first : kept[Kept::value], now);
  } else if (step.begins != 0) {
    kept[Kept::value] = (first + now) / 2;
    kept[Kept::lost] = 0;
  } else {
    // Compensated, as late steps change a long average by less than its last digit.
    const Real mean = kept[Kept::value];
    const Real lost = kept[Kept::lost];
    const Real change = Scalar(step.share) * ((first + now) / 2 - mean - lost) + lost;
    const Real sum = mean + change;
    kept[Kept::value] = sum;
    kept[Kept::lost] = change - (sum - mean);
  }
}

/// `list` holds a StepShare for each statistic.
template <BlockKernel Kernel = BlockKernel::Statistics>
DGCC_INLINE void update_statistics(const Arguments& arguments, int number, Tile memory) {
  if constexpr (statistics > 0) {
    const Scratch<Kernel> start{memory};
    const Block block(arguments, number, start);
    const Tile state = block.load_state(start);
    const Tile derivatives = tile<Array::Gradients>(enter<Phase::Volume>(start));
    if constexpr (statistic_reads_gradient) differentiate_at_nodes(block, state, derivatives);
    Inputs in = uniform_inputs(arguments);
    for_each<sizes.nodes>([&](int node) {
      locate(block, checked_node(node), in);
      Gradient gradient{};
      if constexpr (statistic_reads_gradient) gradient = gradient_at_node(block, derivatives, node);
      const auto now = law::followed(in, load<components>(state + node * components), gradient);
      unrolled<statistics>([&](int s) {
        follow(kept_at(block, node, s), now[s], static_cast<const StepShare*>(arguments.list)[s],
               (averages >> s & 1) != 0);
      });
    });
  }
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

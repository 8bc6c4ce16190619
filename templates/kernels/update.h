#pragma once

// The sums of a Runge-Kutta stage.

#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

using Combination = CombinationOf<void*>;

DGCC_INLINE State combine(const Block& block, const Combination& sum, int node, const State& rate) {
  State values;
  unrolled<components>([&](int c) { values[c] = Scalar(sum.own) * rate[c]; });
#pragma unroll 1
  for (int term = 0; term < sum.terms; ++term) {
    const Tile field = block.field(sum.fields[term]) + node * components;
    const Scalar weight = Scalar(sum.weights[term]);
    unrolled<components>([&](int c) { values[c] += weight * field[c]; });
  }
  return values;
}

/// Hands `use` each node's `next` combination, and stores its `kept` one, which may replace a term.
template <class Use>
DGCC_INLINE void combine_rate(const Block& block, Tile rate, Use use) {
  const Arguments& arguments = block.arguments;
  State total{};
  for_each<sizes.nodes>([&](int node) {
    const State own = load<components>(rate + node * components);
    unrolled<components>([&](int c) { total[c] += own[c]; });
    use(node, combine(block, arguments.next, node, own));
    store(block.field(arguments.kept.out) + node * components,
          combine(block, arguments.kept, node, own));
  });
  unrolled<components>([&](int c) { block.report(!is_finite(total[c]), Failure::NotFinite, c); });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

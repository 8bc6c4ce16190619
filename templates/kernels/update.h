#pragma once

// The sums of a Runge-Kutta stage.

#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

using Combination = CombinationOf<void*>;

/// A GPU reads several terms before it waits for any, as far as its registers allow.
constexpr int terms_together = sizes.gpu && components <= 10 ? 3 : 1;

DGCC_INLINE State combine(const Block& block, const Combination& sum, int node, const State& rate) {
  State values;
  unrolled<components>([&](int c) { values[c] = Scalar(sum.own) * rate[c]; });
#pragma unroll 1
  for (int first = 0; first < sum.terms; first += terms_together) {
    const auto for_each_term = [&](auto body) {
      unrolled<terms_together>([&](int k) {
        if (k == 0 || first + k < sum.terms) body(k, first + k);
      });
    };
    State fields[terms_together];
    for_each_term([&](int k, int term) {
      fields[k] = load<components>(block.field(sum.fields[term]) + node * components);
    });
    for_each_term([&](int k, int term) {
      const Scalar weight = Scalar(sum.weights[term]);
      unrolled<components>([&](int c) { values[c] += weight * fields[k][c]; });
    });
  }
  return values;
}

/// Hands `use` each node's `next` combination, and stores its `kept` one, which may replace a term.
template <class Use>
DGCC_INLINE void combine_rate(const Block& block, Tile rate, Use use) {
  const Arguments& arguments = block.arguments;
  State total{};
  for_each<sizes.nodes>([&](int node) {
    const State own = load_staggered<components>(rate + node * components);
    unrolled<components>([&](int c) { total[c] += own[c]; });
    use(node, combine(block, arguments.next, node, own));
    store(block.field(arguments.kept.out) + node * components,
          combine(block, arguments.kept, node, own));
  });
  unrolled<components>([&](int c) { block.report(!is_finite(total[c]), Failure::NotFinite, c); });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

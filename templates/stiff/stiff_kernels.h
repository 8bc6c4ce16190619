#pragma once

// The kernels of a law with `implicit`. They work node by node, in a first stage's scratch.

#include "templates/kernels/update.h"
#include "templates/law/magnitudes.h"
#include "templates/shocks/limiter.h"
#include "templates/stiff/newton.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE Mask is_less_admissible(const Inputs& in, const State& u, const State& other) {
  Mask any = truth(false);
  unrolled<positives>(
      [&](int q) { any |= !(law::positive(in, u)[q] >= lesser(law::positive(in, other)[q], 0)); });
  return any;
}

/// Adds the earlier stages' sources, which are the terms of `next`, to the state in `next.out`,
/// takes that through an implicit stage, and limits it. The own term of `kept` is what the source
/// adds in the time `step`.
DGCC_INLINE void solve_stiff_source(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::FirstStage> scratch{memory};
  const Block block(arguments, number, scratch);
  const auto update = enter<Phase::Update>(scratch);
  const Tile next = next_state(block, update);
  const Real step = Scalar(arguments.step);
  const auto reach = Scalar(arguments.reach);
  Inputs in = uniform_inputs(arguments);
  for_each<sizes.nodes>([&](int node) {
    locate(block, checked_node(node), in);
    const State plain = load<components>(block.field(arguments.next.out) + node * components);
    State start = combine(block, arguments.next, node, State{});
    unrolled<components>([&](int c) { start[c] += plain[c]; });
    // No scheme of second order keeps every state admissible, and backward Euler does.
    const Mask falls_back =
        positive_reads_unknowns ? is_less_admissible(in, start, plain) : truth(false);
    unrolled<components>([&](int c) { start[c] = select(falls_back, plain[c], start[c]); });
    Solution solution = solve_point(arguments, in, start, select(falls_back, reach * step, step));
    Mask has_failed = truth(false);
    for_each_unknown([&](int i) { has_failed |= solution.has_failed[i]; });
    if (any_lane(has_failed)) {
      for_each_unknown([&](int i) {
        const int c = component_of_unknown(i);
        block.report(solution.has_failed[i], Failure::Unsolved, c, node);
        solution.u[c] = select(has_failed, start[c], solution.u[c]);
      });
    }
    const Real share = select(falls_back, Real(1 / reach), Real(1));
    State added;
    unrolled<components>([&](int c) { added[c] = (solution.u[c] - start[c]) * share; });
    store(next + node * components, solution.u);
    store(block.field(arguments.kept.out) + node * components,
          combine(block, arguments.kept, node, added));
  });
  const auto limit = enter<Phase::Limit>(update);
  if constexpr (positive_reads_unknowns) return limit_and_store(block, limit);
  copy_if_apart<sizes.field_entries()>(next, block.field(arguments.next.out));
}

/// Damps the parts of `next`, whose own term is the source at `state`, that the source undoes
/// within the time `step`. With `is_last` the result is measured as the step's error.
DGCC_INLINE void damp_stiff_parts(const Arguments& arguments, int number, Tile memory) {
  const Block block(arguments, number, Scratch<BlockKernel::FirstStage>{memory});
  const Real step = Scalar(arguments.step);
  Inputs in = uniform_inputs(arguments);
  State error{};
  for_each<sizes.nodes>([&](int node) {
    locate(block, checked_node(node), in);
    const State u = load<components>(block.field(arguments.state) + node * components);
    Linearised system(in, u, law::fixed_parts_of_source(in, u), step);
    State source{};
    for_each_unknown([&](int i) { source[component_of_unknown(i)] = system.source[i]; });
    State sum = combine(block, arguments.next, node, source);
    Unknowns damped;
    for_each_unknown([&](int i) { damped[i] = sum[component_of_unknown(i)]; });
    Mask is_usable = system.solve(damped);
    for_each_unknown([&](int i) { is_usable &= is_finite(damped[i]); });
    for_each_unknown([&](int i) {
      Real& value = sum[component_of_unknown(i)];
      value = select(is_usable, damped[i], value);
    });
    if (arguments.is_last == 0) store(block.field(arguments.next.out) + node * components, sum);
    const State size = magnitudes(sum, ByVariable{});
    unrolled<components>([&](int c) { error[c] = greater(size[c], error[c]); });
  });
  if (arguments.is_last != 0) raise(arguments, results.errors, unsquared(error, ByVariable{}));
}

}  // namespace

// NOLINTBEGIN(misc-definitions-in-headers): the runtime looks these up by name.
#if !defined(DGCC_HALF) || DGCC_HALF == 1
DGCC_KERNEL(DGCC_NAME(solve), solve_stiff_source)
DGCC_KERNEL(DGCC_NAME(damp), damp_stiff_parts)
#endif
// NOLINTEND(misc-definitions-in-headers)

}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// A Runge-Kutta stage: the operator, the next state, the limiter and the error estimate in one
// pass.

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

/// Measures the `next` combination as the step's error.
DGCC_INLINE void measure_error(const Block& block, Tile rate) {
  State error{};
  combine_rate(block, rate, [&](int /*node*/, const State& estimate) {
    const State size = magnitudes(estimate, ByVariable{});
    unrolled<components>([&](int c) { error[c] = greater(size[c], error[c]); });
  });
  error = unsquared(error, ByVariable{});
  unrolled<components>([&](int c) { raise(block.arguments, results.errors + c, error[c]); });
}

/// Reports what step control needs to know of a step's result, from its first so many nodes.
DGCC_INLINE void measure_state(const Block& block, Tile state, int nodes, bool viscous) {
  const Arguments& arguments = block.arguments;
  State size{};
  for_first<sizes.nodes>(nodes, [&](int node) {
    const State here = magnitudes(load<components>(state + node * components), ByVariable{});
    unrolled<components>([&](int c) { size[c] = greater(here[c], size[c]); });
  });
  size = unsquared(size, ByVariable{});
  unrolled<components>([&](int c) { raise(arguments, results.sizes + c, size[c]); });
  for_each<1>([&](int) {
    raise(arguments, results.rate, spectral_radius(block, viscous));
    Real fastest = 0;
    unrolled<sizes.faces>(
        [&](int face) { fastest = greater(fastest_on_face(block, face), fastest); });
    raise(arguments, results.speed, fastest);
    Inputs in = uniform_inputs(arguments);
    in.x = block.centre();
    const Gradient flux = law::flux(in, block.mean_of_corners(state));
    State lengths;
    unrolled<components>([&](int c) {
      Real square = 0;
      unrolled<dim>([&](int axis) { square += flux[c * dim + axis] * flux[c * dim + axis]; });
      lengths[c] = dim == 1 ? flux[c] : sqrt(square);
    });
    lengths = unsquared(magnitudes(lengths, ByVariable{}), ByVariable{});
    unrolled<components>([&](int c) { raise(arguments, results.flux_sizes + c, lengths[c]); });
  });
}

DGCC_INLINE void run_stage(const Arguments& arguments, int number, Tile scratch) {
  const Block block(arguments, number, scratch);
  const Tile state = block.load_state();
  const bool viscous = load_viscosity(block);
  const bool at_rest = !viscous && is_at_rest(block, state);
  const bool is_settled = at_rest && has_motion(block, Motion::Settled);
  const bool is_still = at_rest && has_motion(block, Motion::Still);
  const bool is_last = arguments.is_last != 0;
  set_motion(block, is_settled || (is_still && is_last) ? Motion::Settled
                    : is_still                          ? Motion::Still
                                                        : Motion::Moving);
  const Tile field = block.field(arguments.next.out);
  if (is_settled && !is_last) return;
  if (is_still && !is_last) {
    // A combination of equal states could round.
    for_each<sizes.field_entries()>([&](int i) {
      field[i] = state[i];
      block.field(arguments.kept.out)[i] = 0;
    });
    return;
  }
  Tile rate = block.first_work;
  if (!at_rest) {
    rate = rate_of_change(block, state, viscous);
  } else if (!is_settled) {
    for_each<sizes.field_entries()>([&](int i) { rate[i] = 0; });
    barrier();
  }
  if (is_last) {
    if (at_rest) find_speeds_at_rest(block, state);
    if (!is_settled) measure_error(block, rate);
    measure_state(block, state, at_rest ? 1 : sizes.nodes, viscous);
    return;
  }
  const Tile next = nearby(field, block.nodes);
  combine_rate(block, rate,
               [&](int node, const State& values) { store(next + node * components, values); });
  limit_and_store(block, next, field);
}

/// A step's first stage needs no operator, as the step before ended with it: `kept` is that rate.
/// Initial data come without one.
DGCC_INLINE void run_first_stage(const Arguments& arguments, int number, Tile scratch) {
  const Block block(arguments, number, scratch);
  if (has_motion(block, Motion::Settled)) return set_motion(block, Motion::Settled);
  const bool is_still =
      can_rest && arguments.kept.out != nullptr && is_zero(block.field(arguments.kept.out));
  set_motion(block, is_still ? Motion::Still : Motion::Moving);
  const Tile field = block.field(arguments.next.out);
  const Tile next = is_still ? field : nearby(field, block.nodes);
  for_each<sizes.nodes>([&](int node) {
    store(next + node * components, combine(block, arguments.next, node, State{}));
  });
  if (!is_still) limit_and_store(block, next, field);
}

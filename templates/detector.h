#pragma once

// Finds each cell's viscosity from its sensors.

using Sensed = Values<sensors>;

/// How far each sensor moves when the state's components move by a generous round-off.
DGCC_INLINE Sensed sensor_noise(const Block& block, Inputs in, Tile state) {
  constexpr Scalar round_off = is_double ? 1e-11 : 1e-5;
  in.x = block.centre();
  const State u = block.mean_of_corners(state);
  const Sensed centre = law::sensor(in, u);
  Sensed noise{};
  unrolled<components>([&](int c) {
    State moved = u;
    moved[c] += round_off * constant(block.arguments, constants.sizes + c);
    const Sensed there = law::sensor(in, moved);
    unrolled<sensors>([&](int s) { noise[s] += greater(fabs(there[s] - centre[s]), Real(0)); });
  });
  return noise;
}

/// Puts the sensors' values at the first so many nodes into `main`, in their units, and reports
/// their extremes.
DGCC_INLINE void sense_nodes(const Block& block, Inputs in, Tile state, int nodes,
                             const Sensed& per_unit) {
  Sensed high;
  Sensed low;
  unrolled<sensors>([&](int s) { high[s] = low[s] = -infinity(); });
  for_first<sizes.nodes>(nodes, [&](int node) {
    prefetch_coming_state<sizes.nodes>(block, node);
    in.x = block.position(checked_node(node));
    const Sensed values = law::sensor(in, load<components>(state + node * components));
    const Sensed lengths = magnitudes(values, BySensor{});
    unrolled<sensors>([&](int s) {
      const Real value = is_in_vector<sensors>(s, BySensor{}) ? lengths[s] : values[s];
      high[s] = greater(value, high[s]);
      low[s] = greater(-value, low[s]);
      block.main[node * sensors + s] = values[s] * per_unit[s];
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

/// `seen(in, own, other)` is the state to compare a node's with.
template <class Seen>
DGCC_INLINE Sensed largest_jumps(const Block& block, Inputs in, Tile state, const Sensed& per_unit,
                                 Seen seen) {
  Sensed largest{};
  for_each<sizes.faces>([&](int face) {
    const Across across = state_across(block, face);
    in.normal = block.mean_normal(face);
    Sensed sum{};
    for (int i = 0; i < sizes.face_nodes; ++i) {
      const int node = face_node_numbers[face * sizes.face_nodes + i];
      in.x = block.position(checked_node(node));
      const Sensed other = law::sensor(in, seen(in, own_trace(state, face, i), across[i]));
      unrolled<sensors>([&](int s) {
        const Real jump = other[s] * per_unit[s] - block.main[node * sensors + s];
        sum[first_of_sensor(s)] += jump * jump;
      });
    }
    unrolled<sensors>([&](int s) { largest[s] = greater(sum[s], largest[s]); });
  });
  unrolled<sensors>([&](int s) {
    largest[s] = sqrt(largest_in_cell(largest[s]) * (Scalar(1) / sizes.face_nodes));
  });
  return largest;
}

/// Puts the squared norms into `statistics`, as [degree][sensor].
DGCC_INLINE void sum_shells(const Block& block, Tile modes) {
  for_each<sizes.order + 1>([&](int degree) {
    Sensed sum{};
    for (int i = shell_starts[degree]; i < shell_starts[degree + 1]; ++i) {
      const Sensed mode = load<sensors>(modes + modes_by_shell[i] * sensors);
      unrolled<sensors>([&](int s) { sum[first_of_sensor(s)] += mode[s] * mode[s]; });
    }
    store(block.statistics + degree * sensors, sum);
  });
  barrier();
}

/// The viscosity that would smear a shock over the whole cell, times the order.
DGCC_INLINE Viscosity full_viscosity(const Block& block, Inputs in, Tile state, const Segment& span,
                                     Mask is_inflected) {
  Vector lengthwise{};
  if constexpr (sizes.stretched && !sizes.tensor) {
    Values<dim * dim> metric = block.metric(0);
    unrolled<dim * dim>([&](int k) { metric[k] *= block.inverse_jacobian(0); });
    lengthwise = unit(long_axis(block, 0, metric));
  }
  Values<sizes.faces, Vector> normals;
  unrolled<sizes.faces>([&](int face) { normals[face] = block.mean_normal(face); });
  Real fastest = 0;
  Real rate = 0;
  // The nodes can miss the fastest wave, which lies at an inflection.
  const int between = any_in_block(is_inflected) ? span_intervals / 2 : 0;
  for_first<sizes.nodes + span_intervals / 2>(sizes.nodes + between, [&](int i) {
    const int node = i < sizes.nodes ? i : 0;
    State u = load<components>(state + node * components);
    if (i >= sizes.nodes) {
      const State other = span.at(2 * (i - sizes.nodes) + 1);
      unrolled<components>([&](int c) { u[c] = select(is_inflected, other[c], u[c]); });
    }
    in.x = block.position(checked_node(node));
    unrolled<sizes.faces>([&](int face) {
      in.normal = normals[face];
      const Real speed = fabs(law::wavespeed(in, u)[0]);
      fastest = greater(speed, fastest);
      rate = greater(speed * block.cell_geometry[geometry.inverse_heights + face], rate);
    });
    if constexpr (sizes.stretched && !sizes.tensor) {
      // No face of a flat simplex need look along it.
      in.normal = lengthwise;
      const Real speed = fabs(law::wavespeed(in, u)[0]);
      fastest = greater(speed * lesser(stretch_ratio(block, 0) - 1, 1), fastest);
    }
  });
  const Real width = block.cell_geometry[geometry.width];
  fastest = largest_in_cell(fastest);
  if constexpr (!sizes.stretched) return {fastest * width, 0};
  // Waves that run along a thin cell need little viscosity across it, which would set the step.
  rate = largest_in_cell(rate);
  // A flattened square's triangles are as high as it is, and the square's own only 0.7 times.
  const Real flat = sizes.tensor ? Real(0) : lesser(stretch_ratio(block, dim - 2) - 1, 1);
  return {lesser(fastest, 2 * rate * width) * width * (1 - Scalar(0.3) * flat),
          fastest * width * stretch_ratio(block, 0)};
}

DGCC_INLINE void detect_viscosity(const Arguments& arguments, int number, Tile scratch) {
  const Block block(arguments, number, scratch);
  const Tile state = block.field(arguments.state);
  const Inputs in = uniform_inputs(arguments);
  Sensed per_unit;
  Sensed range;
  unrolled<sensors>([&](int s) {
    const Real high = constant(arguments, constants.sensor_highs + s);
    const Real low = constant(arguments, constants.sensor_lows + s);
    const Real size = constant(arguments, constants.sensor_units + s);
    per_unit[s] = select(size > tiny, 1 / size, Real(0));
    range[s] = (high - low) * per_unit[s];
  });
  const auto give = [&](const Viscosity& nu) {
    for_each<1>([&](int) {
      tile_at(arguments.cell_viscosity[0], block.first_slot())[0] = nu.across;
      if (sizes.stretched) tile_at(arguments.cell_viscosity[1], block.first_slot())[0] = nu.along;
      raise(arguments, results.viscosity, nu.across);
    });
  };
  if constexpr (watches_jumps) measure_boundary_jumps(block, in, state);
  // The other detectors can find fault with a constant.
  const bool is_flat = detector == Detector::Auto && !sensor_reads_place &&
                       (is_settled_all_round(block) || is_uniform(block, state));
  sense_nodes(block, in, state, is_flat ? 1 : sizes.nodes, per_unit);
  if (is_flat) return give({});
  if constexpr (watches_jumps) {
    // After the start only waves count, and not what a boundary or a source piles up in one place.
    const Sensed moving = largest_jumps(
        block, in, state, per_unit, [&](const Inputs& at, const State& own, const State& other) {
          return arguments.step > 0 ? after_waves(at, own, other) : other;
        });
    unrolled<sensors>([&](int s) { raise(arguments, results.sensor_jumps + s, moving[s]); });
    if (constant(arguments, constants.has_jumps) == 0) return give({});
  }
  Sensed jumps{};
  if constexpr (detector == Detector::Auto) {
    jumps = largest_jumps(block, in, state, per_unit,
                          [](const Inputs&, const State&, const State& other) { return other; });
  }
  sum_shells(block, to_modes(block, block.main));

  Real strongest = 0;
  for_each<1>([&](int) {
    const Sensed noise =
        unsquared(magnitudes(sensor_noise(block, in, state), BySensor{}), BySensor{});
    unrolled<sensors>([&](int s) {
      if (first_of_sensor(s) != s) return;
      Portrait cell{.jump = jumps[s],
                    .range = range[s],
                    .noise = noise[s] * per_unit[s],
                    .is_positive = sensor_is_positive(s)};
      unrolled<sizes.order + 1>([&](int degree) {
        cell.squares[degree] = block.statistics[degree * sensors + s];
        cell.squared_norm += cell.squares[degree];
      });
      strongest = greater(activation(cell), strongest);
    });
  });
  if (!any_in_block(strongest > 0)) return give({});
  const Segment span = span_of_states(block, in, state);
  const Real convexity = factor_for_convexity(block, in, span);
  const Viscosity full = full_viscosity(block, in, state, span, convexity > 1);
  const Real share = strongest * convexity * (Scalar(arguments.viscosity_scale) / sizes.order);
  give({select(strongest > 0, share * full.across, 0),
        select(strongest > 0, share * full.along, 0)});
}

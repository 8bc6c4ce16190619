#pragma once

// Finds each cell's viscosity from its sensors.

using Sensed = Values<sensors>;

/// How far each sensor moves when the state's components move by a generous round-off.
DGCC_INLINE Sensed sensor_noise(const Block& block, Inputs in, Tile state) {
  constexpr Scalar round_off = is_double ? 1e-11 : 1e-5;
  in.x = block.position(checked_node(0));
  const State u = load<components>(state);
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
    unrolled<sensors>([&](int s) {
      high[s] = greater(values[s], high[s]);
      low[s] = greater(-values[s], low[s]);
      block.main[node * sensors + s] = values[s] * per_unit[s];
    });
  });
  unrolled<sensors>([&](int s) {
    raise(block.arguments, results.sensor_highs + s, high[s]);
    raise(block.arguments, results.sensor_lows + s, low[s]);
  });
  barrier();
}

DGCC_INLINE Sensed largest_jumps(const Block& block, Inputs in, const Sensed& per_unit) {
  Sensed largest{};
  for_each<sizes.faces>([&](int face) {
    const Across across = state_across(block, face);
    Sensed sum{};
    for (int i = 0; i < sizes.face_nodes; ++i) {
      const int node = face_node_numbers[face * sizes.face_nodes + i];
      in.x = block.position(checked_node(node));
      const Sensed other = law::sensor(in, across[i]);
      unrolled<sensors>([&](int s) {
        const Real jump = other[s] * per_unit[s] - block.main[node * sensors + s];
        sum[s] += jump * jump;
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
      unrolled<sensors>([&](int s) { sum[s] += mode[s] * mode[s]; });
    }
    store(block.statistics + degree * sensors, sum);
  });
  barrier();
}

DGCC_INLINE Real fastest_in_cell(const Block& block, Inputs in, Tile state) {
  Real fastest = 0;
  for_each<sizes.nodes>([&](int node) {
    const State u = load<components>(state + node * components);
    in.x = block.position(checked_node(node));
    unrolled<sizes.faces>([&](int face) {
      in.normal = load<dim>(block.frame(face, sizes.face_points / 2));
      fastest = greater(fabs(law::wavespeed(in, u)[0]), fastest);
    });
  });
  return largest_in_cell(fastest);
}

/// Whether a scalar law's flux curves both ways, along some axis, within the solution's range.
DGCC_INLINE Mask flux_has_inflection(const Block& block, Inputs in) {
  constexpr int intervals = 16;
  const Scalar size = constant(block.arguments, constants.sizes);
  const Scalar low = sensor_is_state ? constant(block.arguments, constants.sensor_lows) : -size;
  const Scalar high = sensor_is_state ? constant(block.arguments, constants.sensor_highs) : size;
  in.x = block.position(0);
  Gradient before{};
  Gradient here{};
  Gradient least{};
  Gradient most{};
#pragma unroll 1
  for (int i = 0; i <= intervals; ++i) {
    const Gradient after = law::flux(in, State{{Real(low + (high - low) * i / intervals)}});
    unrolled<dim>([&](int axis) {
      const Real bend = before[axis] - 2 * here[axis] + after[axis];
      const Real noise = 100 * epsilon * (fabs(before[axis]) + fabs(after[axis]));
      if (i < 2) return;
      least[axis] = lesser(bend + noise, least[axis]);
      most[axis] = greater(bend - noise, most[axis]);
    });
    before = here;
    here = after;
  }
  Mask has_both = truth(false);
  unrolled<dim>([&](int axis) { has_both |= (least[axis] < 0) & (most[axis] > 0); });
  return has_both;
}

/// Where a flux is not convex, a shock's jump depends on its inner profile. Unless viscosity
/// resolves that, the solution converges to one that breaks the entropy condition.
DGCC_INLINE Real factor_for_convexity(const Block& block, const Inputs& in) {
  if constexpr (components > 1 || detector != Detector::Auto) return 1;
  return select(flux_has_inflection(block, in), Real(Scalar(1.5 + sizes.order / 8.0)), Real(1));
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
    const Real size = greater(fabs(high), fabs(low));
    per_unit[s] = select(size > tiny, 1 / size, Real(0));
    range[s] = (high - low) * per_unit[s];
  });
  const Tile viscosity = tile_at(arguments.cell_viscosity, block.first_slot());
  // The other detectors can find fault with a constant.
  const bool is_flat = detector == Detector::Auto && !sensor_reads_place &&
                       (is_settled_all_round(block) || is_uniform(block, state));
  sense_nodes(block, in, state, is_flat ? 1 : sizes.nodes, per_unit);
  if (is_flat) return for_each<1>([&](int) { viscosity[0] = 0; });
  const Sensed jumps = detector == Detector::Auto ? largest_jumps(block, in, per_unit) : Sensed{};
  sum_shells(block, to_modes(block, block.main));

  Real strongest = 0;
  for_each<1>([&](int) {
    const Sensed noise = sensor_noise(block, in, state);
    unrolled<sensors>([&](int s) {
      Portrait cell{.jump = jumps[s],
                    .range = range[s],
                    .noise = noise[s] * per_unit[s],
                    .is_positive = sensor_is_positive[s]};
      unrolled<sizes.order + 1>([&](int degree) {
        cell.squares[degree] = block.statistics[degree * sensors + s];
        cell.squared_norm += cell.squares[degree];
      });
      strongest = greater(activation(cell), strongest);
    });
  });
  Real speed = 0;
  if (any_in_block(strongest > 0)) {
    speed = fastest_in_cell(block, in, state) * factor_for_convexity(block, in);
  }
  for_each<1>([&](int) {
    const Real full = speed * block.cell_geometry[geometry.width] *
                      (Scalar(arguments.viscosity_scale) / sizes.order);
    const Real nu = select(strongest > 0, strongest * full, Real(0));
    viscosity[0] = nu;
    raise(arguments, results.viscosity, nu);
  });
}

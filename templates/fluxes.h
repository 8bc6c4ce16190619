#pragma once

// The DG operator: fluxes at the faces' and the volume's points, and the rate of change from them.

DGCC_INLINE bool on_boundary(const Block& block, int face) {
  return boundaries > 0 && any_lane(block.cell_geometry[geometry.conditions + face] > 0);
}

/// Replaces the outside state at a point of a boundary face. `pair` is [inside, outside].
DGCC_SEPARATE void apply_boundaries(const Block block, int face, int point, Tile pair) {
  const Real condition = block.cell_geometry[geometry.conditions + face];
  Inputs in = uniform_inputs(block.arguments);
  in.x = block.position(checked_face_point(face, point));
  in.normal = load<dim>(block.frame(face, point));
  const State inside = load<components>(pair);
  State outside = load<components>(pair + components);
  State mean{};
  if constexpr (boundary_reads_mean) {
    const Tile state = nearby(block.field(block.arguments.state), block.nodes);
    unrolled<components>([&](int c) { mean[c] = block.mean_of(state, c); });
  }
  unrolled<boundaries>([&](int number) {
    const Mask holds = condition == Scalar(number + 1);
    if (!any_lane(holds)) return;
    const State given = law::boundary(number, in, inside, mean);
    unrolled<components>([&](int c) { outside[c] = select(holds, given[c], outside[c]); });
  });
  check_data(block, condition > 0, in, outside, face * sizes.face_points + point);
  store(pair + components, outside);
}

/// Both sides' states at a batch's face points, as [point][inside, outside].
DGCC_INLINE Tile face_states(const Block& block, Tile state, int first_face) {
  constexpr int columns = 2 * components;
  const Across first = state_across(block, first_face);
  for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
    const Tile pair = face_input(block) + place * columns;
    store(pair, own_trace(state, face, node));
    store(pair + components, (face_batch == 1 ? first : state_across(block, face))[node]);
  });
  barrier();
  const Tile pairs = block.second_work;
  to_face_points<columns>(block, pairs);
  if (face_batch > 1 || on_boundary(block, first_face)) {
    for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
      if (on_boundary(block, face)) apply_boundaries(block, face, point, pairs + place * columns);
    });
  }
  return pairs;
}

/// Fills the face slots, and leaves each face point's wave speed in `statistics`.
DGCC_INLINE void face_fluxes(const Block& block, Tile state, bool viscous) {
  Inputs in = uniform_inputs(block.arguments);
  for_each_face_batch([&](int first_face) {
    const Tile pairs = face_states(block, state, first_face);
    prefetch_far_neighbours(block, first_face);
    const auto for_each_pair = [&](auto body) {
      for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
        const Tile frame = block.frame(face, point);
        const Tile pair = pairs + place * 2 * components;
        in.x = block.position(checked_face_point(face, point));
        in.normal = load<dim>(frame);
        body(face, point, load<components>(pair), load<components>(pair + components),
             frame[dim] * face_slot_sign(face), block.main + face_slot(face, point) * components);
      });
    };
    for_each_pair([&](int face, int point, const State& inside, const State& outside, Real factor,
                      Tile slot) {
      prefetch_coming_blocks(block, face * sizes.face_points + point);
      const auto flux_and_speed = law::riemann(in, inside, outside);
      unrolled<components>([&](int c) { slot[c] = factor * flux_and_speed[c]; });
      block.statistics[face * sizes.face_points + point] = flux_and_speed[components];
    });
    if (viscous) {
      for_each_pair([&](int face, int point, const State& inside, const State& outside, Real factor,
                        Tile slot) {
        const State flux = viscous_face_flux(block, in, face, point, inside, outside);
        unrolled<components>([&](int c) { slot[c] -= factor * flux[c]; });
      });
    }
    barrier();
  });
}

template <bool Viscous>
DGCC_INLINE void volume_fluxes_at(const Block& block, Tile points) {
  Inputs in = uniform_inputs(block.arguments);
  for_each<sizes.points>([&](int point) {
    prefetch_combined_fields(block, point);
    const auto slot = [&](int axis) { return block.main + flux_slot(axis, point) * components; };
    const State u = load<components>(points + point * components);
    const Values<dim * dim> metric = block.metric(point);
    in.x = block.position(point);
    Gradient flux = law::flux(in, u);
    if constexpr (Viscous) {
      Values<dim * dim> plain_metric = metric;
      unrolled<dim * dim>([&](int k) { plain_metric[k] *= block.inverse_jacobian(point); });
      const Viscosity nu = viscosity_at(block, point);
      const Gradient viscous =
          viscous_flux(block, in, u, physical_gradient(plain_metric, slot), nu, plain_metric);
      // The select keeps a cell's result the same whatever else its block holds.
      unrolled<components * dim>(
          [&](int k) { flux[k] -= select(nu.across > 0, viscous[k], Real(0)); });
    }
    unrolled<dim>([&](int r) {
      Vector direction;
      unrolled<dim>([&](int axis) { direction[axis] = metric[r * dim + axis]; });
      store(slot(r), along(flux, direction));
    });
    if constexpr (sizes.has_source) {
      State source = law::source(in, u);
      unrolled<components>([&](int c) { source[c] /= block.inverse_jacobian(point); });
      store(block.main + (first_source_slot + point) * components, source);
    }
  });
  barrier();
}

DGCC_INLINE void volume_fluxes(const Block& block, Tile state, bool viscous) {
  const Tile points = block.first_work;
  to_points(block.matrices(), state, points, block.second_work);
  if (viscous) {
    differentiate_at_points(block, state, points);
    volume_fluxes_at<true>(block, points);
  } else {
    volume_fluxes_at<false>(block, points);
  }
}

/// Applies the weight-adjusted inverse mass matrix (Chan, Hewett and Warburton, 2017), which needs
/// no matrix for each cell, and then restores the cell's mean, so that it conserves exactly.
DGCC_INLINE Tile invert_mapped_mass(const Block& block, Tile integrals) {
  const Tile means = block.main;
  for_each<components>([&](int c) {
    Real sum = 0;
    for (int node = 0; node < sizes.nodes; ++node) {
      sum += node_weights(block.matrices())[node] * integrals[node * components + c];
    }
    means[c] = sum;
  });
  const Tile points = block.main + components;
  // Only a hex's integrals lie in the second work tile.
  const Tile spare = sizes.tensor && dim == 3 ? block.first_work : block.second_work;
  to_points(block.matrices(), integrals, points, spare);
  divide_by_jacobian(block, points);
  const Tile rate = to_nodes(block.matrices(), points, block.first_work);
  for_each<components>([&](int c) {
    Real missing = means[c];
    for (int node = 0; node < sizes.nodes; ++node) {
      missing -= block.mean_weight(node) * rate[node * components + c];
    }
    for (int node = 0; node < sizes.nodes; ++node) rate[node * components + c] += missing;
  });
  barrier();
  return rate;
}

/// The time derivative of the block's state, in scratch.
DGCC_INLINE Tile rate_of_change(const Block& block, Tile state, bool viscous) {
  face_fluxes(block, state, viscous);
  volume_fluxes(block, state, viscous);
  Tile rate = integrate_fluxes(block);
  if constexpr (!sizes.affine && !sizes.diagonal_mass) rate = invert_mapped_mass(block, rate);
  if (viscous) scale_mass(block, rate);
  return rate;
}

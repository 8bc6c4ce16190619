#pragma once

// The viscous term, by the incomplete interior penalty method. A cell's gradient then needs no
// neighbour, so each cell stores its viscous flux on its faces before a stage reads both sides'.

/// Fetches nu at the corners, and tells whether the block has any.
DGCC_INLINE bool load_viscosity(const Block& block) {
  if (detector == Detector::None || block.arguments.viscous == 0) return false;
  prefetch_coming_links(block);
  Mask active = truth(false);
  for_each<sizes.corners>([&](int corner) {
    unrolled<sizes.viscosities()>([&](int kind) {
      const Real nu = gather(static_cast<const Scalar*>(block.arguments.vertex_viscosity[kind]),
                             block.link(links.vertices + corner));
      block.corner_viscosity[kind * sizes.corners + corner] = nu;
      active |= nu > 0;
    });
  });
  return any_in_block(active);
}

/// Joins each viscosity's values at the corners, by `add(so_far, corner, value)`.
template <class Add>
DGCC_INLINE Viscosity from_corners(const Block& block, Add add) {
  Values<2> nu{};
  unrolled<sizes.viscosities() * sizes.corners>([&](int k) {
    Real& so_far = nu[k / sizes.corners];
    so_far = add(so_far, k % sizes.corners, block.corner_viscosity[k]);
  });
  return {nu[0], nu[1]};
}

DGCC_INLINE Viscosity viscosity_at(const Block& block, int checked_point) {
  const Scalar* weights = corner_weights(block.matrices()) + checked_point * sizes.corners;
  return from_corners(block, [&](Real sum, int k, Real nu) { return sum + weights[k] * nu; });
}

/// From derivatives along the reference axes, which `derivative(axis)` points to.
template <class Derivative>
DGCC_INLINE Gradient physical_gradient(const Values<dim * dim>& metric, Derivative derivative) {
  Gradient gradient;
  unrolled<components * dim>([&](int entry) {
    Real sum = -Scalar(0);
    unrolled<dim>(
        [&](int r) { sum += metric[r * dim + entry % dim] * derivative(r)[entry / dim]; });
    gradient[entry] = sum;
  });
  return gradient;
}

/// The derivatives of the reference coordinates at a checked point of a face.
DGCC_INLINE Values<dim * dim> face_metric(const Block& block, int face, int point) {
  if constexpr (sizes.affine) return block.metric(0);
  return load<dim * dim>(block.all_geometry +
                         (geometry.face_metrics + (face * sizes.face_points + point) * dim * dim));
}

/// Stores the viscous flux along the outward normal at each face point.
DGCC_INLINE void store_viscous_traces(const Arguments& arguments, int number, Tile scratch) {
  constexpr ScratchLayout layout = ScratchLayout::for_traces(sizes);
  const Block block(arguments, number, scratch, layout);
  if (!load_viscosity(block)) return;
  const Tile state = block.load_state();
  differentiate_at_nodes(block, state);
  constexpr int columns = (dim + (viscous_reads_state ? 1 : 0)) * components;
  Inputs in = uniform_inputs(arguments);
  for_each_face_batch([&](int first_face) {
    for_each_on_faces<sizes.face_nodes>(first_face, [&](int face, int node, int place) {
      unrolled<columns / components>([&](int r) {
        const Tile from = r < dim ? block.main + r * sizes.field_entries() : state;
        store(face_input(block) + (place * columns + r * components), own_trace(from, face, node));
      });
    });
    barrier();
    to_face_points<columns>(block, block.second_work);
    for_each_on_faces<sizes.face_points>(first_face, [&](int face, int point, int place) {
      const Tile values = block.second_work + place * columns;
      in.x = block.position(checked_face_point(face, point));
      const State u = viscous_reads_state ? load<components>(values + dim * components) : State{};
      const Values<dim * dim> metric = face_metric(block, face, point);
      const Gradient flux = viscous_flux(
          block, in, u, physical_gradient(metric, [&](int r) { return values + r * components; }),
          viscosity_at(block, checked_face_point(face, point)), metric);
      store(block.traces() + (face * sizes.face_points + point) * components,
            along(flux, load<dim>(block.frame(face, point))));
    });
    barrier();
  });
}

/// The share of a flux that both sides can bear for a `reach` of inverse speed without one of their
/// positive quantities turning negative. A gradient would else drain a cold cell beside a shock at
/// a rate that no time step is short enough for (compare Zhang, J. Comput. Phys. 328, 2017).
DGCC_INLINE Real bearable_share(const Inputs& in, const State& inside, const State& outside,
                                const State& flux, Real reach, int group) {
  const auto after = [&](const State& u, Real amount) {
    State moved;
    unrolled<components>([&](int c) { moved[c] = u[c] + amount * flux[c]; });
    return law::positive(in, moved);
  };
  const auto share_of = [&](const State& u, Real amount) {
    Real share = 1;
    unrolled<positives>([&](int q) {
      if (law::group_of_bound(q) != group) return;
      // Continuous in the state, so that the two sides agree to round-off and conserve.
      const Real now = law::positive(in, u)[q];
      const Real loss = now - after(u, share * amount)[q];
      const Real allowed = Scalar(0.9) * now;
      if (any_lane(loss > allowed)) share *= select(loss > allowed, greater(allowed / loss, 0), 1);
    });
    return share;
  };
  return lesser(share_of(inside, reach), share_of(outside, -reach));
}

/// The viscous flux through a face point. None crosses a boundary, so that walls conserve.
DGCC_INLINE State viscous_face_flux(const Block& block, Inputs in, int face, int point,
                                    const State& inside, const State& outside) {
  in.nu = viscosity_across_face(block, face, viscosity_at(block, checked_face_point(face, point)));
  in.penalty = block.cell_geometry[geometry.penalties + face];
  const int number = face * sizes.face_points + point;
  const Mask acts = (in.nu > 0) & (block.cell_geometry[geometry.conditions + face] == 0);
  const State own = load<components>(block.traces() + number * components);
  // Where nu is 0 the neighbour's block may not have written its traces.
  const State other = traces_across(block, face)[point];
  State mean;
  unrolled<components>([&](int c) { mean[c] = select(acts, (own[c] - other[c]) / 2, Real(0)); });
  const Real reach = Scalar(0.25) / (fabs(block.statistics[number]) + tiny);
  State middle;
  unrolled<components>([&](int c) { middle[c] = (inside[c] + outside[c]) / 2; });
  unrolled<law::bound_groups>([&](int group) {
    const Real share = bearable_share(in, inside, outside, mean, reach, group);
    // A species that is cut off moves as its anchor does, which leaves the rest alone.
    State moved;
    unrolled<components>([&](int c) { moved[c] = middle[c] + reach * mean[c]; });
    const State from = law::anchor(group, in, middle, middle);
    const State to = law::anchor(group, in, moved, middle);
    unrolled<components>([&](int c) {
      const Real spared = group == 0 ? Real(0) : (to[c] - from[c]) / reach;
      mean[c] = select(share < 1, spared + share * (mean[c] - spared), mean[c]);
    });
  });
  State flux = law::penalty(in, inside, outside);
  unrolled<components>([&](int c) { flux[c] = select(acts, flux[c] + mean[c], Real(0)); });
  return flux;
}

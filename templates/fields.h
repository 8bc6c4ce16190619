#pragma once

// The kernels that bring data in and take results out. Their points are chosen at run time.

/// Projects the initial data. A row of `weights` is for one point: the geometry nodes' weights in
/// its position, then its weight in each node's value.
DGCC_INLINE void project_initial(const Arguments& arguments, int number, Tile scratch) {
  constexpr int row = sizes.geometry_nodes + sizes.nodes;
  constexpr int chunk = sizes.points;
  const Block block(arguments, number, scratch);
  const Scalar* weights = static_cast<const Scalar*>(arguments.weights);
  const Tile field = block.field(arguments.next.out);
  const Tile nodes = nearby(field, block.nodes);
  Inputs in = uniform_inputs(arguments);
  // Projecting the difference from the first point keeps a constant exact.
  State base;
#pragma unroll 1
  for (int first = 0; first < arguments.items; first += chunk) {
    const int count = arguments.items - first < chunk ? arguments.items - first : chunk;
    for_each<chunk>([&](int i) {
      if (i >= count) return;
      in.x = block.position_from(weights + (first + i) * row);
      State u = law::initial(in);
      check_data(block, truth(true), in, u, first + i);
      store(block.main + i * components, u);
    });
    barrier();
    if (first == 0) base = load<components>(block.main);
    for_each<sizes.nodes>([&](int node) {
      State sum = first == 0 ? base : load<components>(nodes + node * components);
      for (int i = 0; i < count; ++i) {
        const Scalar weight = weights[(first + i) * row + sizes.geometry_nodes + node];
        unrolled<components>(
            [&](int c) { sum[c] += weight * (block.main[i * components + c] - base[c]); });
      }
      store(nodes + node * components, sum);
    });
    barrier();
  }
  copy_if_apart<sizes.field_entries()>(nodes, field);
}

/// Writes the position, state, outputs, nu and any exact solution at each (block, row) pair of
/// `list`. A row of `weights` holds those of the geometry nodes, the nodes and the corners.
DGCC_INLINE void evaluate_points(const Arguments& arguments, int group, Tile /*scratch*/) {
  constexpr int row = sizes.geometry_nodes + sizes.nodes + sizes.corners;
  const bool with_exact = has_exact && arguments.with_exact != 0;
  const int columns = dim + (with_exact ? 2 : 1) * (components + outputs) + 1;
  for_each<items_per_group>([&](int i) {
    const Word item = Word(group) * items_per_group + i;
    if (item >= Word(arguments.items)) return;
    const unsigned* pair = static_cast<const unsigned*>(arguments.list) + 2 * item;
    const Cells cells(arguments, int(pair[0]));
    const Scalar* weights = static_cast<const Scalar*>(arguments.weights) + Word(pair[1]) * row;
    Inputs in = uniform_inputs(arguments);
    in.x = cells.position_from(weights);
    weights += sizes.geometry_nodes;
    const Tile nodes = cells.field(arguments.state);
    State u{};
    for (int node = 0; node < sizes.nodes; ++node) {
      unrolled<components>([&](int c) { u[c] += weights[node] * nodes[node * components + c]; });
    }
    weights += sizes.nodes;
    unrolled<sizes.corners>([&](int corner) {
      in.nu += weights[corner] * gather(static_cast<const Scalar*>(arguments.vertex_viscosity[0]),
                                        cells.link(links.vertices + corner));
    });
    const Tile out = tile_at(arguments.next.out, item * columns * lanes);
    const auto put = [&](Tile to, const State& state) {
      store(to, state);
      store(to + components, law::output(in, state));
    };
    store(out, in.x);
    put(out + dim, u);
    out[dim + components + outputs] = in.nu;
    if (with_exact) put(out + (dim + components + outputs + 1), law::exact(in));
  });
}

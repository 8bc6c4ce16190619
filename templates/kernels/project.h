#pragma once

#include "templates/element/medium.h"
#include "templates/terms/boundary.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Projects the initial data. A row of `weights` is for one point: the geometry nodes' weights in
/// its position, the nodes' weights in its coefficients if there are any, and then its own weight
/// in each node's value.
DGCC_INLINE void project_initial(const Arguments& arguments, int number, Tile memory) {
  constexpr int lead = sizes.geometry_nodes + (coefficients > 0 ? sizes.nodes : 0);
  constexpr int row = lead + sizes.nodes;
  constexpr int chunk = sizes.points;
  const Scratch<BlockKernel::Project> start{memory};
  const Block block(arguments, number, start);
  const auto scratch = enter<Phase::Volume>(start);
  const Tile samples = tile<Array::PointStates>(scratch);
  const Scalar* weights = static_cast<const Scalar*>(arguments.weights);
  const Tile field = block.field(arguments.next.out);
  const Tile nodes = nearby(field, tile<Array::Next>(scratch));
  Inputs in = uniform_inputs(arguments);
  // Projecting the difference from the first point keeps a constant exact.
  State base;
#pragma unroll 1
  for (int first = 0; first < arguments.items; first += chunk) {
    const int count = arguments.items - first < chunk ? arguments.items - first : chunk;
    for_each<chunk>([&](int i) {
      if (i >= count) return;
      locate_by(block, weights + (first + i) * row, in);
      State u = law::initial(in);
      check_data(block, truth(true), in, u, first + i);
      store(samples + i * components, u);
    });
    barrier();
    if (first == 0) base = load<components>(samples);
    for_each<sizes.nodes>([&](int node) {
      State sum = first == 0 ? base : load<components>(nodes + node * components);
      for (int i = 0; i < count; ++i) {
        const Scalar weight = weights[(first + i) * row + lead + node];
        unrolled<components>(
            [&](int c) { sum[c] += weight * (samples[i * components + c] - base[c]); });
      }
      store(nodes + node * components, sum);
    });
    barrier();
  }
  copy_if_apart<sizes.field_entries()>(nodes, field);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

#include "generated/law.h"
#include "templates/element/gradients.h"
#include "templates/element/medium.h"
#include "templates/element/statistics_store.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Writes the position, state, outputs, nu and any exact solution at each (block, row) pair of
/// `list`. A row of `weights` holds those of the geometry nodes, the nodes and the corners, and
/// then any slopes that the outputs need. `kept` holds the statistics.
DGCC_INLINE void evaluate_points(const Arguments& arguments, int group, Tile /*scratch*/) {
  constexpr int row = sizes.geometry_nodes + sizes.nodes + sizes.corners +
                      (output_reads_gradient ? dim * (sizes.geometry_nodes + sizes.nodes) : 0);
  const bool with_exact = has_exact && arguments.with_exact != 0;
  const int columns = dim + (with_exact ? 2 : 1) * (components + outputs) + 1;
  for_each<items_per_group>([&](int i) {
    const Word item = Word(group) * items_per_group + i;
    if (item >= Word(arguments.items)) return;
    const unsigned* pair = static_cast<const unsigned*>(arguments.list) + 2 * item;
    const Cells cells(arguments, int(pair[0]));
    const Scalar* weights = static_cast<const Scalar*>(arguments.weights) + Word(pair[1]) * row;
    Inputs in = uniform_inputs(arguments);
    locate_by(cells, weights, in);
    weights += sizes.geometry_nodes;
    const Tile nodes = cells.field(arguments.state);
    State u{};
    for (int node = 0; node < sizes.nodes; ++node) {
      unrolled<components>([&](int c) { u[c] += weights[node] * nodes[node * components + c]; });
    }
    Values<statistics> over_time = statistics_from(cells, weights);
    weights += sizes.nodes;
    unrolled<sizes.corners>([&](int corner) {
      in.nu += weights[corner] * gather(static_cast<const Scalar*>(arguments.vertex_viscosity[0]),
                                        cells.link(links.vertices + corner));
    });
    Gradient gradient{};
    if constexpr (output_reads_gradient) gradient = gradient_from(cells, weights + sizes.corners);
    const Tile out = tile_at(arguments.next.out, item * columns * lanes);
    const auto put = [&](Tile to, const State& state) {
      store(to, state);
      store(to + components, law::output(in, state, gradient, over_time));
    };
    store(out, in.x);
    put(out + dim, u);
    out[dim + components + outputs] = in.nu;
    if (!with_exact) return;
    gradient = law::exact_gradient(in);
    unrolled<statistics>([&](int s) { over_time[s] = not_a_number(); });
    put(out + (dim + components + outputs + 1), law::exact(in));
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

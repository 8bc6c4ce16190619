#pragma once

// The terms of integrals over boundaries. A gauge is such an integral of one point, of weight 1.

#include "generated/measuring.h"
#include "templates/element/gradients.h"
#include "templates/element/medium.h"
#include "templates/measuring/sums.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// For each Probe of `list`, `kept` holds each lane's weight and then its normal. A row of
/// `weights` holds those of the geometry nodes and the nodes, and then any slopes.
DGCC_INLINE void read_probes(const Arguments& arguments, int group, Tile /*scratch*/) {
  if constexpr (formulas == 0) return;
  constexpr int functions = sizes.geometry_nodes + sizes.nodes;
  constexpr int row = (formula_reads_gradient ? 1 + dim : 1) * functions;
  for_each<items_per_group>([&](int i) {
    const Word item = Word(group) * items_per_group + i;
    if (item >= Word(arguments.items)) return;
    const Probe probe = static_cast<const Probe*>(arguments.list)[item];
    const Cells cells(arguments, probe.block);
    const Scalar* weights = static_cast<const Scalar*>(arguments.weights) + Word(probe.row) * row;
    const Tile frame = tile_at(arguments.kept.out, item * (1 + dim) * lanes);
    Inputs in = uniform_inputs(arguments);
    locate_by(cells, weights, in);
    in.normal = load<dim>(frame + 1);
    const Tile nodes = cells.field(arguments.state);
    State u{};
    for (int node = 0; node < sizes.nodes; ++node) {
      const Scalar weight = weights[sizes.geometry_nodes + node];
      unrolled<components>([&](int c) { u[c] += weight * nodes[node * components + c]; });
    }
    Gradient gradient{};
    if constexpr (formula_reads_gradient) gradient = gradient_from(cells, weights + functions);
    const Values<longest_formula> found = law::formula(probe.formula, in, u, gradient);
    unrolled<longest_formula>([&](int k) {
      if (k >= formula_lengths[probe.formula]) return;
      store_term(arguments, probe.first_reading + k, probe.first_term + k * probe.stride,
                 select(frame[0] != 0, frame[0] * found[k], Real(0)));
    });
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

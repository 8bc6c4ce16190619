#pragma once

#include "templates/kernels/detect.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Tells the host what it needs to choose each cell's level, as `Marks` has it.
DGCC_INLINE void mark_cells(const Arguments& arguments, int number, Tile memory) {
  const Scratch<BlockKernel::Detect> start{memory};
  const Block block(arguments, number, start);
  const Tile state = block.field(arguments.state);
  Inputs in = uniform_inputs(arguments);
  const SensorScales scales(arguments);
  sense_nodes(block, in, state, sizes.nodes, scales.per_unit, tile<Array::Sensed>(start));
  Real roughest = 0;
  for_each_portrait<true>(
      block, in, state, scales, enter<Phase::Volume>(start),
      [&](int /*sensor*/, const Portrait& cell) { roughest = greater(roughness(cell), roughest); });
  for_each<1>([&](int) {
    Values<2> limits{};
#pragma unroll 1
    for (int node = 0; node < sizes.nodes; ++node) {
      locate(block, checked_node(node), in);
      const Values<2> here = law::adapt_limits(in, load<components>(state + node * components));
      unrolled<2>([&](int k) { limits[k] = greater(here[k], limits[k]); });
    }
    const Tile marks = tile_at(arguments.next.out, Word(block.first_slot()) * Marks::entries);
    marks[Marks::roughness] = roughest;
    marks[Marks::may_refine] = limits[0];
    marks[Marks::least_level] = limits[1];
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

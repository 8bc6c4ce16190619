#pragma once

// Integrals and extremes over all cells, in one pass over memory.

#include "generated/measuring.h"
#include "templates/element/gradients.h"
#include "templates/element/medium.h"
#include "templates/measuring/sums.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

constexpr int cell_terms = terms_per_cell(sizes.gpu);

/// `weights` has a volume for each point of a cell; or for an affine cell, whose points' shares are
/// in `list`, one in all.
DGCC_INLINE Real volume_at(const Block& block, int point) {
  constexpr int entries = sizes.affine ? 1 : sizes.points;
  const Tile volumes = tile_at(block.arguments.weights, Word(block.number) * entries * lanes);
  return sizes.affine ? volumes[0] * static_cast<const Scalar*>(block.arguments.list)[point]
                      : volumes[point];
}

/// Each integral has `items` rows of terms.
template <BlockKernel Kernel>
DGCC_INLINE void survey_points(const Block& block, Tile state,
                               Scratch<Kernel, Phase::Volume> scratch, Values<maxima>& highest) {
  const Arguments& arguments = block.arguments;
  const Tile slots = tile<Array::Gradients>(scratch);
  to_points(block.matrices(), state, buffers<Array::VolumeBuffers>(scratch));
  const Tile values = buffers<Array::VolumeBuffers>(scratch).after(volume_products).held;
  if constexpr (survey_reads_gradient) differentiate_at_points(block, state, values, slots);
  Inputs in = uniform_inputs(arguments);
  for_each<cell_terms>([&](int term) {
    Values<integrals> sums{};
#pragma unroll 1
    for (int point = term; point < sizes.points; point += cell_terms) {
      constexpr int entries = sizes.field_entries();
      prefetch<entries, sizes.points>(block.field(arguments.state) + 2 * entries, point);
      locate(block, point, in);
      Gradient gradient{};
      if constexpr (survey_reads_gradient) {
        gradient = physical_gradient(block.plain_metric(point), [&](int r) {
          return slots + flux_slot(r, point) * components;
        });
      }
      const auto found = law::surveyed(in, load<components>(values + point * components), gradient);
      unrolled<integrals>([&](int i) { sums[i] += volume_at(block, point) * found[i]; });
      unrolled<maxima>([&](int i) { highest[i] = maximum(highest[i], found[integrals + i]); });
    }
    const Word row = Word(block.first_slot()) / lanes * cell_terms + term;
    // A block's spare lanes have no volume.
    unrolled<integrals>([&](int i) {
      store_term(arguments, i, Word(i) * arguments.items + row,
                 select(volume_at(block, 0) != 0, sums[i], Real(0)));
    });
  });
}

/// The nodes reach the cell's faces and corners.
DGCC_INLINE void survey_nodes(const Block& block, Tile state, Tile derivatives,
                              Values<maxima>& highest) {
  if constexpr (maximum_reads_gradient) {
    barrier();
    differentiate_at_nodes(block, state, derivatives);
  }
  Inputs in = uniform_inputs(block.arguments);
  for_each<sizes.nodes>([&](int node) {
    locate(block, checked_node(node), in);
    Gradient gradient{};
    if constexpr (maximum_reads_gradient) gradient = gradient_at_node(block, derivatives, node);
    const auto found = law::surveyed(in, load<components>(state + node * components), gradient);
    unrolled<maxima>([&](int i) { highest[i] = maximum(highest[i], found[integrals + i]); });
  });
}

template <BlockKernel Kernel = BlockKernel::Survey>
DGCC_INLINE void survey_cells(const Arguments& arguments, int number, Tile memory) {
  if constexpr (integrals + maxima > 0) {
    const Scratch<Kernel> start{memory};
    const Block block(arguments, number, start);
    const Tile state = block.load_state(start);
    const auto scratch = enter<Phase::Volume>(start);
    Values<maxima> highest;
    unrolled<maxima>([&](int i) { highest[i] = -infinity(); });
    survey_points(block, state, scratch, highest);
    if constexpr (maxima > 0) survey_nodes(block, state, tile<Array::Gradients>(scratch), highest);
    unrolled<maxima>([&](int i) { raise_maximum(arguments, integrals + i, highest[i]); });
  }
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

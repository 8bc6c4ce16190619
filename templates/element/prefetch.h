#pragma once

// Asks early for what a block will read, as a processor's own guesses come too late.

#include "templates/element/faces.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Most neighbours lie within so many blocks, either way.
constexpr int blocks_ahead = 12;

/// Each of Parts calls asks for a part.
template <int Parts>
DGCC_INLINE void prefetch_coming_state(const Block& block, int part) {
  constexpr int entries = sizes.field_entries();
  prefetch<entries, Parts>(block.field(block.arguments.state) + blocks_ahead * entries, part);
}

/// What diffusion stores of a block's cells.
template <int Parts>
DGCC_INLINE void prefetch_diffusion(const Cells& cells, int part) {
  if constexpr (diffusing == 0) return;
  prefetch<sizes.field_entries(), Parts>(cells.field(cells.arguments.diffused), part);
  prefetch<sizes.trace_entries(), Parts>(cells.traces(cells.arguments.diffusive_traces), part);
}

DGCC_INLINE void prefetch_coming_blocks(const Block& block, int surface_point) {
  constexpr int parts = sizes.surface_points();
  prefetch_coming_state<parts>(block, surface_point);
  prefetch<sizes.field_entries(), parts>(block.field(block.arguments.kept.out), surface_point);
  prefetch_diffusion<parts>(Cells(block.arguments, block.number + 2), surface_point);
  prefetch<geometry.face_metrics, parts>(block.all_geometry + geometry.entries, surface_point);
}

DGCC_INLINE void prefetch_combined_fields(const Block& block, int point) {
  const auto& next = block.arguments.next;
  const auto fetch = [&](void* array) {
    prefetch<sizes.field_entries(), sizes.points>(block.field(array), point);
  };
  if (block.arguments.is_last == 0) fetch(next.out);
#pragma unroll 1
  for (int term = 0; term < next.terms; ++term) fetch(next.fields[term]);
}

/// Blocks at rest read little else, and so would wait for these.
DGCC_INLINE void prefetch_coming_links(const Block& block) {
  prefetch_bytes<links.entries * lanes * sizeof(unsigned)>(
      Cells(block.arguments, block.number + blocks_ahead).link_row(0));
}

/// The next block's neighbours across a face, where they are too far off to be in cache.
DGCC_INLINE void prefetch_far_neighbours(const Block& block, int face) {
  const Arguments& arguments = block.arguments;
  if (block.number + 1 == arguments.first_block + arguments.blocks) return;
  constexpr Word size = sizes.field_entries() * lanes;
  const Word own = arguments.first_value + block.number * size;
  const Across across = state_across(Cells(arguments, block.number + 1), face);
  prefetch_gathered<sizes.face_nodes, components>(
      across.array, across.first, across.maps, across.map,
      [&](Word first) { return first - own + blocks_ahead * size >= 2 * blocks_ahead * size; });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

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

/// Diffusion's traces are larger than the state, so fewer of them stay in cache.
constexpr int traces_ahead = 6;

/// What diffusion stores: of this block, which it is about to write, or of later ones, to read.
template <int Parts>
DGCC_INLINE void prefetch_diffusion(const Cells& cells, bool is_later, int part) {
  if constexpr (diffusing == 0) return;
  constexpr int field = sizes.field_entries();
  constexpr int traces = sizes.trace_entries();
  prefetch<field, Parts>(cells.field(cells.arguments.diffused) + (is_later ? field : 0), part);
  prefetch<traces, Parts>(
      cells.traces(cells.arguments.diffusive_traces) + (is_later ? traces_ahead * traces : 0),
      part);
}

DGCC_INLINE void prefetch_coming_blocks(const Block& block, int surface_point) {
  constexpr int parts = sizes.surface_points();
  prefetch_coming_state<parts>(block, surface_point);
  prefetch<sizes.field_entries(), parts>(block.field(block.arguments.kept.out), surface_point);
  prefetch_diffusion<parts>(block, true, surface_point);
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

/// The next block's neighbours across a face, where they are too far off to be in cache. Each has
/// Count values on the face, in an array with Entries for a cell, where this block's are at `own`.
template <int Count, int Entries, class Find>
DGCC_INLINE void prefetch_far(const Block& block, unsigned first_of_kind, int near,
                              Find across_of) {
  const Arguments& arguments = block.arguments;
  if (block.number + 1 == arguments.first_block + arguments.blocks) return;
  constexpr Word size = Entries * lanes;
  const Word own = first_of_kind + block.number * size;
  const Across across = across_of(Cells(arguments, block.number + 1));
  prefetch_gathered<Count, components>(
      across.array, across.first, across.maps, across.map, [&](Word first) {
        return first - own + blocks_ahead * size >= (blocks_ahead + near) * size;
      });
}

DGCC_INLINE void prefetch_far_neighbours(const Block& block, int face) {
  prefetch_far<sizes.face_nodes, sizes.field_entries()>(
      block, block.arguments.first_value, blocks_ahead,
      [&](const Cells& next) { return state_across(next, face); });
}

DGCC_INLINE void prefetch_far_traces(const Block& block, int face) {
  prefetch_far<sizes.face_points, sizes.trace_entries()>(
      block, block.arguments.first_trace, traces_ahead, [&](const Cells& next) {
        return traces_across(next, face, block.arguments.diffusive_traces);
      });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

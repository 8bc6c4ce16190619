#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "runtime/solver/parts.h"

namespace dgcc::runtime {

/// The blocks of one kind of element. Those that need another rank's data come last.
struct BlockRange {
  int first_slot = 0;
  int blocks = 0;
  int inner_blocks = 0;
  std::size_t first_value = 0;
  std::size_t first_trace = 0;
  /// With mortars no block is inner, and they follow each other by rising level.
  std::vector<int> level_starts{0};
};

/// Where a slot's first entry lies, in blocks whose slots have so many.
constexpr std::size_t first_of_slot(std::size_t slot, std::size_t entries, int lanes) {
  return (slot - slot % lanes) * entries + slot % lanes;
}

/// Puts items into the slots of new blocks, and returns how many those are. The last one's spare
/// lanes repeat its last item, so that they compute nothing harmful.
int append_blocks(const std::vector<int>& items, int lanes, std::vector<int>& item_in_slot,
                  std::vector<int>& slot_of_item);

/// Which lane of which block holds each of this rank's cells.
struct CellLayout {
  explicit CellLayout(const SolverParts& parts);
  void follow_mesh();

  struct Place {
    int element;  ///< Into KernelPlan::elements and `ranges`.
    int block;
    int lane;
    std::size_t value;  ///< Of its first entry in a field,
    std::size_t trace;  ///< and in the traces.
  };
  Place place(int cell) const;

  const SolverParts& parts;
  std::vector<BlockRange> ranges;
  std::vector<std::int32_t> owned;
  std::vector<std::int32_t> cell_in_slot;
  std::vector<std::int32_t> slot_of_cell;  ///< -1 for other ranks' cells.
  std::size_t values = 0;                  ///< In a field, before other ranks' values.
  std::size_t traces = 0;
};

}  // namespace dgcc::runtime

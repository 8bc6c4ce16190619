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
};

/// Which lane of which block holds each of this rank's cells.
struct CellLayout {
  explicit CellLayout(const SolverParts& parts);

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
  /// A block's spare lanes repeat its last cell, so that they compute nothing harmful.
  std::vector<std::int32_t> cell_in_slot;
  std::vector<std::int32_t> slot_of_cell;  ///< -1 for other ranks' cells.
  std::size_t values = 0;                  ///< In a field, before other ranks' values.
  std::size_t traces = 0;
};

}  // namespace dgcc::runtime

#pragma once

#include <array>
#include <cstddef>

#include "tests/simgpu/program.h"
#include "tests/simgpu/simgpu.h"

namespace simgpu {

using Extent = std::array<std::uint64_t, 3>;

inline std::uint64_t volume(const Extent& extent) { return extent[0] * extent[1] * extent[2]; }

struct Grid {
  Extent blocks;
  Extent threads;
  std::size_t dynamic_bytes = 0;
  std::vector<std::vector<std::byte>> arguments;
  bool counts_costs = false;
};

/// Runs one block after another, and in each one warp after another from barrier to barrier.
/// Races are found from each word's history, so they show whatever that order is.
void run_grid(Kernel& kernel, const Grid& grid, KernelCounters& counters);

}  // namespace simgpu

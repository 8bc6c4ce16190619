// What the simulated device offers to tests, besides the driver API.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace simgpu {

/// docs/contributing.md gives the model behind these counts.
struct LaunchCosts {
  std::uint64_t blocks = 0;
  int threads = 0;                  ///< Of a block.
  std::uint64_t dynamic_bytes = 0;  ///< A block's dynamic shared memory.
  std::uint64_t shared_cycles = 0;  ///< Bank conflicts included.
  std::uint64_t l1_cycles = 0;      ///< For global and local memory.
  /// Of constants and the kernel's arguments, which take another path: a warp's distinct addresses.
  std::uint64_t constant_loads = 0;
  int round_trips = 0;  ///< To global memory, in series, in the block that has the most.
};

struct KernelCounters {
  std::uint64_t launches = 0;
  std::uint64_t warp_instructions = 0;
  /// Loaded from and stored to allocations. A word that a whole warp loads counts once.
  std::uint64_t bytes = 0;
  /// The 32-byte sectors that each warp's requests touch, as if there were no cache.
  std::uint64_t sectors = 0;
  /// The same for the module's own `__device__` tables.
  std::uint64_t table_sectors = 0;
  /// Of each launch, with `SIMGPU_COSTS=1`.
  std::vector<LaunchCosts> costs;
};

struct Counters {
  /// Calls that held the host until queued work was done, copies of pageable memory included.
  std::uint64_t waits = 0;
  std::uint64_t copies = 0;
  std::uint64_t bytes_to_device = 0;
  std::uint64_t bytes_to_host = 0;
  std::map<std::string, KernelCounters> kernels;
  std::string last_fault;
};

}  // namespace simgpu

/// Gives what was counted since the last call, and starts again from zero.
extern "C" __attribute__((visibility("default"))) void simgpu_take_counters(simgpu::Counters* out);

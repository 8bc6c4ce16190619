// What the simulated device offers to tests, besides the driver API.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace simgpu {

struct KernelCounters {
  std::uint64_t launches = 0;
  std::uint64_t warp_instructions = 0;
  /// Loaded from and stored to allocations. A word that a whole warp loads counts once.
  std::uint64_t bytes = 0;
  /// The 32-byte sectors that each warp's requests touch, as if there were no cache.
  std::uint64_t sectors = 0;
  /// The same for the module's own `__device__` tables.
  std::uint64_t table_sectors = 0;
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

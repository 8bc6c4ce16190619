#pragma once

#include "tests/simgpu/program.h"
#include "tests/simgpu/simgpu.h"

namespace simgpu {

inline std::uint64_t generic_address(const Access& access, std::uint64_t lane) {
  const std::uint64_t address = lane + access.offset;
  return access.space == Space::Shared ? shared_window + static_cast<std::uint32_t>(address)
                                       : address;
}

/// The region at or near a generic address, or null.
inline Region* find_region(const Kernel& kernel, std::uint64_t address) {
  const std::uint64_t variable = (address - shared_window) >> shared_variable_bits;
  return variable < kernel.shared.size() ? kernel.shared[variable] : Region::near(address);
}

/// One warp's loads and stores, with all their checks.
struct MemoryUnit {
  const Kernel& kernel;
  const Clock& clock;
  KernelCounters& counters;
  int first_thread;

  void load(const Access& access, const Lanes& addresses, Mask active, Lanes& values) const;
  void store(const Access& access, const Lanes& addresses, Mask active, const Lanes& values) const;
};

}  // namespace simgpu

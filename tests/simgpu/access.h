#pragma once

#include "tests/simgpu/program.h"
#include "tests/simgpu/simgpu.h"

namespace simgpu {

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

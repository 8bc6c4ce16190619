#pragma once

#include "tests/simgpu/program.h"
#include "tests/simgpu/simgpu.h"

namespace simgpu {

/// When the present launch, block and stretch between barriers began.
struct Clock {
  Stamp launch = 0;
  Stamp block = 0;
  Stamp phase = 0;
};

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

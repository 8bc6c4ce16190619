#pragma once

#include <cstddef>
#include <memory>

#include "runtime/device/device.h"

namespace dgcc::runtime {

using CpuFunction = void (*)(const void* arguments, int first, int last, void* scratch);

/// Shares the groups of a launch among threads.
///
/// Each thread starts on the same stretch every time, so its data stay in its cache, and then
/// helps the others from the far end of theirs, since viscous groups cost more than the rest.
class ThreadTeam {
 public:
  explicit ThreadTeam(int threads);
  ~ThreadTeam();

  int size() const;
  /// Returns when every group is done. One call at a time.
  void run(CpuFunction function, const Launch& launch);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace dgcc::runtime

// What a launch would ask of a multiprocessor's memory pipe, and how often it would wait.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "tests/simgpu/program.h"
#include "tests/simgpu/simgpu.h"

namespace simgpu {

/// Follows a launch's warps. Its time is in round trips to global memory since the block began.
class CostMeter {
 public:
  CostMeter(const Kernel& kernel, int warps, LaunchCosts& costs);

  void start_block();
  /// Before the instruction runs, as it may overwrite its `addresses`.
  void issue(int warp, const Instruction& instruction, const Lanes& addresses, Mask active);
  void pass_barrier();

 private:
  /// As `ptxas` would, it lets an instruction overtake others, but not a branch or a barrier.
  struct Timeline {
    std::vector<int> ready;  ///< When each register's value arrives.
    int earliest = 0;        ///< For any further instruction.
    int latest = 0;          ///< Of the instructions so far.
    int last_store = 0;      ///< To global memory. Only a read-only load may overtake it.
  };

  /// Counts the request's cycles, and gives the time when it is answered.
  int request(Timeline& timeline, const Instruction& instruction, const Lanes& addresses,
              Mask active, int time);
  int arrival(const Instruction& instruction, std::uint64_t address, int time);

  const Kernel& kernel_;
  LaunchCosts& costs_;
  std::vector<Timeline> timelines_;
  std::unordered_map<std::uint64_t, int>
      cached_;  ///< When each sector that the block has loaded arrives.
};

}  // namespace simgpu

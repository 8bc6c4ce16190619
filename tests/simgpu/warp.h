#pragma once

#include <span>
#include <vector>

#include "tests/simgpu/access.h"
#include "tests/simgpu/costs.h"

namespace simgpu {

/// Up to 32 threads. Where they branch apart, those furthest behind run first, so they meet again.
class Warp {
 public:
  /// Some threads, and the instruction that they execute next.
  struct Path {
    int next = 0;
    Mask threads = 0;
  };

  /// The meter may be null.
  Warp(Kernel& kernel, const MemoryUnit& memory, CostMeter* meter, std::span<Lanes> registers,
       int threads);

  Lanes& at(Register number) const { return number >= 0 ? own_[number] : common_[~number]; }

  /// From the kernel's first instruction.
  void start();
  /// Until every thread has left or stands at a barrier.
  void run();

  std::span<const Path> at_barrier() const { return waiting_; }
  bool has_exits() const { return has_exits_; }
  /// How many of the threads have this predicate set.
  int votes(Register predicate) const;
  void pass_barrier();

 private:
  void follow(Path path);
  Mask where(Register predicate) const;
  void execute(const Instruction& instruction, Mask active);
  void update_atomically(const Instruction& instruction, Mask active, Lanes& old);

  const std::vector<Instruction>& code_;
  MemoryUnit memory_;
  CostMeter* meter_;
  Lanes* own_;
  Lanes* common_;
  Mask all_;
  std::vector<Path> ready_;  ///< The furthest behind is last.
  std::vector<Path> waiting_;
  bool has_exits_ = false;
};

}  // namespace simgpu

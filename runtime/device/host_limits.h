#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace dgcc::runtime {

/// A limit that the machine or a control group sets on all of its processes together.
struct SharedLimit {
  std::uint64_t holder = 0;  ///< The same for the processes of one node that are under it.
  std::uint64_t amount = 0;
};

/// The CPU quotas of the process's control groups, of either version, rounded up to whole cores.
/// `root` is the folder that holds `proc` and `sys`.
std::vector<SharedLimit> core_quotas(const std::filesystem::path& root = "/");
/// The bytes that are left to the machine, and to each of the process's control groups.
std::vector<SharedLimit> free_memories(const std::filesystem::path& root = "/");

/// The cores that the process may use, after its affinity mask and its container's quota.
int usable_cores();

/// The bytes that the process can still take, after its own and its container's limits.
std::size_t available_host_memory();
/// That, for a message: `1.5 GiB is free`.
std::string describe_available_memory();

/// While it lives, this thread's `available_host_memory` is at most `bytes`, less what the process
/// has taken meanwhile. That leaves their parts to other ranks, whenever they take them.
class MemoryAllowance {
 public:
  /// `sharers` is the number of ranks that have such a part, for messages.
  MemoryAllowance(std::size_t bytes, int sharers);
  MemoryAllowance(const MemoryAllowance&) = delete;
  MemoryAllowance& operator=(const MemoryAllowance&) = delete;
  ~MemoryAllowance();

  std::size_t left() const;
  int sharers() const { return sharers_; }

 private:
  std::size_t bytes_;
  int sharers_;
  std::size_t used_before_;
  const MemoryAllowance* outer_;
};

}  // namespace dgcc::runtime

#pragma once

#include "runtime/device/host_limits.h"
#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// An equal part of a limit, for each of the ranks that are under it.
struct LimitShare {
  std::uint64_t amount = UINT64_MAX;
  int sharers = 1;
};

/// Collective. The least of this rank's parts of the limits that it is under.
LimitShare least_share(Communicator& ranks, const std::vector<SharedLimit>& limits);

/// Collective. The threads that this rank can run beside the node's other ranks; at least one.
int share_of_cores(Communicator& ranks, const std::vector<SharedLimit>& quotas = core_quotas());

/// Collective. Keeps this rank to its part of the memory that is free now.
[[nodiscard]] MemoryAllowance share_of_memory(Communicator& ranks);

}  // namespace dgcc::runtime

#include "runtime/parallel/node_share.h"

#include <sched.h>

#include <algorithm>
#include <cstring>

namespace dgcc::runtime {
namespace {

/// The values of all the ranks on this node, one after another.
template <class Value>
std::vector<Value> gather_on_node(Communicator& ranks, std::span<const Value> own) {
  std::vector<Value> all;
  const auto gathered = ranks.all_gather(std::as_bytes(own));
  for (const int rank : ranks.node_ranks()) {
    if (gathered[rank].empty()) continue;
    const std::size_t before = all.size();
    all.resize(before + gathered[rank].size() / sizeof(Value));
    std::memcpy(&all[before], gathered[rank].data(), gathered[rank].size());
  }
  return all;
}

/// Each core that this rank may use counts as one part among the ranks that may use it.
double share_of_affinity(Communicator& ranks) {
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  sched_getaffinity(0, sizeof allowed, &allowed);
  const std::vector<cpu_set_t> masks = gather_on_node<cpu_set_t>(ranks, {&allowed, 1});
  double share = 0;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    const auto has_core = [core](const cpu_set_t& mask) { return CPU_ISSET(core, &mask) != 0; };
    if (has_core(allowed)) share += 1.0 / std::ranges::count_if(masks, has_core);
  }
  return share;
}

}  // namespace

LimitShare least_share(Communicator& ranks, const std::vector<SharedLimit>& limits) {
  const std::vector<SharedLimit> all = gather_on_node<SharedLimit>(ranks, limits);
  LimitShare least;
  for (const auto [holder, amount] : limits) {
    const auto sharers = static_cast<int>(std::ranges::count(all, holder, &SharedLimit::holder));
    if (amount / sharers < least.amount) least = {amount / sharers, sharers};
  }
  return least;
}

int share_of_cores(Communicator& ranks, const std::vector<SharedLimit>& quotas) {
  if (ranks.size() == 1) return usable_cores();
  const auto allowed = static_cast<std::uint64_t>(share_of_affinity(ranks) + 1e-6);
  return std::max(1, static_cast<int>(std::min(allowed, least_share(ranks, quotas).amount)));
}

MemoryAllowance share_of_memory(Communicator& ranks) {
  // No rank gets past the gathering before all have measured, so none counts what another takes.
  const LimitShare share = ranks.size() == 1 ? LimitShare{} : least_share(ranks, free_memories());
  return {share.amount, share.sharers};
}

}  // namespace dgcc::runtime

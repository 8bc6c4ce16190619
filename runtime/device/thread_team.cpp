#include "runtime/device/thread_team.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <new>
#include <vector>

#include "runtime/device/host_memory.h"

namespace dgcc::runtime {
namespace {

/// Waking a thread takes a few microseconds, so it has to be given several times as much work.
constexpr double flops_worth_a_thread = 1e5;
/// Enough work to hide the atomic operation that claims it.
constexpr double flops_worth_a_claim = 1e4;

struct alignas(8) Stretch {
  int first = 0;
  int last = 0;

  int size() const { return last - first; }
};

/// Padded so that no two threads' counters share a cache line or its prefetched neighbour.
struct alignas(128) Member {
  std::atomic<Stretch> unclaimed;
  std::shared_ptr<std::byte> scratch;
  std::size_t scratch_bytes = 0;

  void reserve_scratch(std::size_t bytes) {
    if (bytes <= scratch_bytes) return;
    auto larger = allocate_host_memory(bytes);
    if (!larger) throw std::bad_alloc();
    scratch = std::move(larger);
    scratch_bytes = bytes;
  }

  /// Claims shrink with what is left, so that the threads finish together.
  Stretch claim(int least, bool from_front) {
    Stretch left = unclaimed.load(std::memory_order_relaxed);
    while (left.size() > 0) {
      const int count = std::min(left.size(), std::max(least, left.size() / 8));
      const int cut = from_front ? left.first + count : left.last - count;
      const Stretch front{left.first, cut}, back{cut, left.last};
      if (unclaimed.compare_exchange_weak(left, from_front ? back : front,
                                          std::memory_order_relaxed)) {
        return from_front ? front : back;
      }
    }
    return {};
  }
};

}  // namespace

struct ThreadTeam::State {
  tbb::task_arena arena;
  std::vector<Member> members;

  explicit State(int threads) : arena(threads), members(threads) {}

  void share_out(int groups, int threads) {
    for (std::int64_t i = 0; i < threads; ++i) {
      const Stretch share{static_cast<int>(groups * i / threads),
                          static_cast<int>(groups * (i + 1) / threads)};
      members[i].unclaimed.store(share, std::memory_order_relaxed);
    }
  }

  void work(CpuFunction function, const Launch& launch, int threads) {
    const int self = tbb::this_task_arena::current_thread_index();
    const int least = static_cast<int>(flops_worth_a_claim / std::max(launch.group_cost, 1.0)) + 1;
    void* scratch = members[self].scratch.get();
    for (int offset = 0; offset < threads; ++offset) {
      Member& owner = members[(self + offset) % threads];
      for (Stretch part; (part = owner.claim(least, offset == 0)).size() > 0;) {
        function(launch.arguments, part.first, part.last, scratch);
      }
    }
  }
};

ThreadTeam::ThreadTeam(int threads) : state_(std::make_unique<State>(threads)) {}
ThreadTeam::~ThreadTeam() = default;

int ThreadTeam::size() const { return static_cast<int>(state_->members.size()); }

void ThreadTeam::run(CpuFunction function, const Launch& launch) {
  if (launch.groups <= 0) return;
  const double worthwhile = launch.groups * launch.group_cost / flops_worth_a_thread;
  const int threads =
      static_cast<int>(std::min<double>(worthwhile, std::min(size(), launch.groups)));
  if (threads <= 1) {
    Member& caller = state_->members.front();
    caller.reserve_scratch(launch.scratch_bytes);
    function(launch.arguments, 0, launch.groups, caller.scratch.get());
    return;
  }
  for (Member& member : state_->members) member.reserve_scratch(launch.scratch_bytes);
  state_->share_out(launch.groups, threads);
  state_->arena.execute([&] {
    tbb::parallel_for(
        0, threads, [&](int) { state_->work(function, launch, threads); },
        tbb::static_partitioner());
  });
}

}  // namespace dgcc::runtime

// The limits of control groups, in made-up trees, and the parts of them that ranks get.
#include <gtest/gtest.h>
#include <sched.h>

#include <algorithm>

#include "runtime/parallel/node_share.h"
#include "tests/common/files.h"

namespace dgcc::runtime {
namespace {

using Amounts = std::vector<std::uint64_t>;

Amounts amounts_of(const std::vector<SharedLimit>& limits) {
  Amounts amounts;
  for (const SharedLimit& limit : limits) amounts.push_back(limit.amount);
  return amounts;
}

TEST(ControlGroups, OfVersion2LimitFromEveryLevel) {
  const testing::TemporaryFolder root;
  root.write("proc/self/cgroup", "0::/job/step/task\n");
  root.write("proc/meminfo", "MemTotal: 9 kB\nMemAvailable: 8 kB\n");
  root.write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  root.write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/job/step/task/cpu.max", "50000 50000\n");
  root.write("sys/fs/cgroup/job/memory.max", "5000\n");
  root.write("sys/fs/cgroup/job/memory.stat", "anon 1000\nfile 3000\n");
  root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
  const std::vector<SharedLimit> quotas = core_quotas(root.path());
  ASSERT_EQ(amounts_of(quotas), (Amounts{3, 1}));
  EXPECT_NE(quotas[0].holder, quotas[1].holder);
  EXPECT_EQ(amounts_of(free_memories(root.path())), (Amounts{8192, 4000}));
}

TEST(ControlGroups, OfVersion1AreFoundInJoinedTreesAndInContainers) {
  for (const auto& [tree, group] : {std::pair{"cpu,cpuacct", "box/job"}, {"cpu", "job"}}) {
    const testing::TemporaryFolder root;
    root.write("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/box/job\n0::/\n");
    const std::filesystem::path top = std::filesystem::path("sys/fs/cgroup") / tree;
    root.write(top / "cpu.cfs_quota_us", "-1\n");
    root.write(top / "cpu.cfs_period_us", "100000\n");
    root.write(top / group / "cpu.cfs_quota_us", "400000\n");
    root.write(top / group / "cpu.cfs_period_us", "100000\n");
    EXPECT_EQ(amounts_of(core_quotas(root.path())), Amounts{4}) << tree;
  }
}

/// Rank 0 of four, which all say what it does. The last is on another node, and the others are
/// bound to no core of this one's.
class BoundRanks final : public Communicator {
 public:
  int size() const override { return 4; }
  std::vector<int> node_ranks() const override { return {0, 1, 2}; }

  std::vector<std::vector<std::byte>> all_gather(std::span<const std::byte> bytes) override {
    std::vector<std::byte> theirs(bytes.begin(), bytes.end());
    if (bytes.size() == sizeof(cpu_set_t)) std::ranges::fill(theirs, std::byte{0});
    // A second limit is this rank's alone.
    if (bytes.size() == 2 * sizeof(SharedLimit)) theirs.resize(sizeof(SharedLimit));
    return {{bytes.begin(), bytes.end()}, theirs, theirs, theirs};
  }
};

TEST(NodeShare, DividesEachLimitAmongTheRanksUnderIt) {
  BoundRanks ranks;
  EXPECT_EQ(least_share(ranks, {{7, 900}, {8, 400}}).amount, 300);
  EXPECT_EQ(least_share(ranks, {{7, 900}, {8, 400}}).sharers, 3);
  EXPECT_EQ(least_share(ranks, {{7, 900}, {8, 200}}).amount, 200);
}

TEST(NodeShare, BoundRanksShareAQuota) {
  if (usable_cores() < 2) GTEST_SKIP() << "one core";
  BoundRanks ranks;
  EXPECT_EQ(share_of_cores(ranks, {{7, 6}}), 2);
  EXPECT_EQ(share_of_cores(ranks, {{7, 5}}), 1);
  EXPECT_EQ(share_of_cores(ranks, {{7, 1}}), 1);
}

TEST(NodeShare, AnAllowanceShrinksWithWhatIsTaken) {
  constexpr std::size_t mebibyte = 1 << 20;
  {
    const MemoryAllowance allowance(100 * mebibyte, 2);
    EXPECT_NEAR(available_host_memory(), 100 * mebibyte, 5 * mebibyte);
    const std::vector<char> taken(40 * mebibyte, 1);
    EXPECT_NEAR(available_host_memory(), 60 * mebibyte, 10 * mebibyte);
  }
  EXPECT_GT(available_host_memory(), 100 * mebibyte);
}

}  // namespace
}  // namespace dgcc::runtime

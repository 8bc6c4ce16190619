#include <gtest/gtest.h>
#include <malloc.h>

#include <atomic>
#include <chrono>
#include <fstream>
#include <set>
#include <thread>

#include "api/backend.h"
#include "dgcc/dgcc.h"
#include "runtime/device/host.h"
#include "runtime/device/thread_team.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"
#include "tests/common/programs.h"
#include "tests/device/error_text.h"
#include "tests/device/scoped_variable.h"

namespace dgcc::runtime {
namespace {

using testing::backend_error;
using testing::mentions;

struct Visit {
  std::atomic<int> count = 0;
  std::thread::id thread;
  void* scratch = nullptr;
};

/// Slow enough at the start for a second thread to wake and have to help.
void visit_groups(const void* arguments, int first, int last, void* scratch) {
  Visit* visits = *static_cast<Visit* const*>(arguments);
  for (int group = first; group < last; ++group) {
    if (group < 100) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    ++visits[group].count;
    visits[group].thread = std::this_thread::get_id();
    visits[group].scratch = scratch;
  }
}

/// Checks that each group ran once, and that threads shared no scratch.
std::set<std::thread::id> threads_used(ThreadTeam& team, int groups, double cost) {
  std::vector<Visit> visits(groups);
  const Visit* data = visits.data();
  team.run(visit_groups, {.groups = groups,
                          .scratch_bytes = 100,
                          .group_cost = cost,
                          .arguments = static_cast<const void*>(&data)});
  std::map<void*, std::thread::id> owners;
  std::set<std::thread::id> threads;
  for (const Visit& visit : visits) {
    EXPECT_EQ(visit.count, 1);
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(visit.scratch) % 64, 0);
    EXPECT_EQ(owners.emplace(visit.scratch, visit.thread).first->second, visit.thread);
    threads.insert(visit.thread);
  }
  return threads;
}

TEST(Threads, ShareLargeLaunchesAndLeaveSmallOnesToTheCaller) {
  if (usable_cores() < 2) GTEST_SKIP() << "one core";
  ThreadTeam team(2);
  EXPECT_EQ(threads_used(team, 1001, 1e4).size(), 2);
  EXPECT_EQ(threads_used(team, 20, 1e3), std::set{std::this_thread::get_id()});
  EXPECT_LE(threads_used(team, 3, 1e9).size(), 2);
  EXPECT_TRUE(threads_used(team, 0, 1e9).empty());
}

std::unique_ptr<api::Backend> open_cpu() {
  return api::open_backend({.choice = api::BackendChoice::Cpu, .threads = 1});
}

int run_constant_kernel(api::Backend& backend, int value) {
  const auto loaded =
      backend.load("extern \"C\" void f(const void* a, int, int, void*) { **(int* const*)a = " +
                   std::to_string(value) + "; }");
  int result = 0;
  const int* address = &result;
  loaded.module->kernel("f").launch({.groups = 1, .arguments = static_cast<const void*>(&address)});
  return result;
}

TEST(CpuCompiler, ServesSeveralThreadsWithKernelsOfOneName) {
  const testing::TemporaryFolder folder;
  const testing::ScopedVariable cache("DGCC_CACHE", folder.path());
  const auto backend = open_cpu();
  std::vector<std::jthread> threads;
  for (int i = 0; i < 6; ++i) {
    threads.emplace_back([&, i] { EXPECT_EQ(run_constant_kernel(*backend, i / 2), i / 2); });
  }
}

std::size_t mapped_pages() {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages;
}

TEST(CpuCompiler, AThousandLoadsLeaveNothingBehind) {
  const auto cycle = [](int times) {
    for (int i = 0; i < times; ++i) ASSERT_EQ(run_constant_kernel(*open_cpu(), 7), 7);
  };
  cycle(20);
  const std::size_t heap = mallinfo2().uordblks, pages = mapped_pages();
  cycle(1000);
  EXPECT_LT(mallinfo2().uordblks, heap + 16000);
  // A sanitizer's allocator, which reports no heap, holds on to what is freed.
  if (heap > 0) {
    EXPECT_LT(mapped_pages(), pages + 500);
  }
}

TEST(CpuCompiler, ReadsNoHeadersAndNamesMissingSymbols) {
  const testing::TemporaryFolder folder;
  const testing::ScopedVariable temporary("TMPDIR", folder.path());
  const auto backend = open_cpu();
  EXPECT_TRUE(mentions(backend_error([&] { backend->load("#include \"/usr/include/math.h\""); }),
                       {"file not found"}));
  const auto loaded = backend->load(R"(extern "C" { void absent(); void f() { absent(); } })");
  EXPECT_TRUE(mentions(backend_error([&] { loaded.module->kernel("f"); }), {"linked", "absent"}));
}

TEST(CpuLanes, AreAPowerOfTwo) {
  const Program program = Program::from_text(testing::sine_program);
  for (const auto& [lanes, remedy] :
       {std::pair{3, "use 2,"}, {5, "use 4,"}, {24, "use 16,"}, {1 << 30, "use 256,"}}) {
    const Options options{.backend = Backend::Cpu, .lanes = lanes};
    EXPECT_CONTAINS(
        testing::message_of<UsageError>([&] { const dgcc::Solver solver(program, options); }),
        remedy);
    EXPECT_THROW(emit(program, Target::Cpu, "sm_80", options), UsageError);
  }
}

TEST(CpuMemory, LargeBlocksStartInDifferentCacheSets) {
  const auto backend = open_cpu();
  std::set<DeviceAddress> offsets;
  for (int i = 0; i < 8; ++i) offsets.insert(backend->device().allocate(4 << 20) % 4096);
  if (mallinfo2().uordblks == 0) GTEST_SKIP() << "a sanitizer places the blocks";
  EXPECT_EQ(offsets.size(), 8);
}

}  // namespace
}  // namespace dgcc::runtime

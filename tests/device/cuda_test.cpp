// How the CUDA back end chooses its device and its code, and what it says of a bad launch.

#include "api/backend.h"
#include "codegen/compile/cuda_target.h"
#include "tests/device/error_text.h"
#include "tests/device/scoped_variable.h"
#include "tests/device/simulator.h"

namespace dgcc {
namespace {

using testing::backend_error;
using testing::mentions;
using testing::ScopedVariable;

TEST(CudaTarget, IsACubinWhereOneRunsAndThenPtx) {
  const std::vector known{60, 62, 70, 72, 75, 80, 86, 87, 90, 100, 101, 120};
  const auto chosen = [&](int gpu) {
    std::string names;
    for (const auto& target : codegen::targets_for(gpu, known)) names += target.name() + " ";
    return names;
  };
  EXPECT_EQ(chosen(75), "sm_75 compute_75 ");
  EXPECT_EQ(chosen(130), "compute_120 ");
  EXPECT_EQ(chosen(52), "");
  // A Tegra's cubin serves it alone, and no other serves it.
  EXPECT_EQ(chosen(87), "sm_87 compute_87 ");
  EXPECT_EQ(chosen(89), "sm_86 compute_86 ");
  EXPECT_EQ(chosen(103), "sm_100 compute_100 ");
  EXPECT_EQ(chosen(88), "compute_86 ");
  EXPECT_EQ(chosen(110), "compute_100 ");
}

TEST(CudaTarget, HasTheSharedMemoryOfTheProgrammingGuide) {
  for (const auto& [architecture, kibibytes] :
       {std::pair{60, 48}, {70, 96}, {72, 96}, {75, 64}, {80, 163}, {89, 99}, {90, 227}}) {
    EXPECT_EQ(codegen::architecture_limits(architecture).shared_bytes, kibibytes * 1024);
  }
}

TEST(CudaTarget, IsNamedAsNvidiaDoes) {
  EXPECT_EQ(codegen::parse_architecture("SM_120"), 120);
  EXPECT_EQ(codegen::parse_architecture("compute_75"), 75);
  for (const char* wrong : {"", "sm_", "sm_8.0", "sm_-80", "ampere", "sm_99999999999"}) {
    EXPECT_THROW(codegen::parse_architecture(wrong), UsageError) << wrong;
  }
}

class CudaBackend : public testing::SimulatorTest {
 protected:
  static std::unique_ptr<api::Backend> open() {
    return api::open_backend({.choice = api::BackendChoice::Cuda});
  }

  /// Launches a kernel that writes through a null pointer, and waits.
  static std::string error_of(int rows, std::size_t scratch_bytes) {
    const auto backend = open();
    const auto loaded = backend->load(
        R"(extern "C" __global__ void __launch_bounds__(64) stray(double* x) { *x = 1; })");
    const runtime::DeviceAddress null = 0;
    return backend_error([&] {
      loaded.module->kernel("stray").launch({1, 32, rows, scratch_bytes, 0, &null, sizeof null});
      backend->device().wait();
    });
  }
};

TEST_F(CudaBackend, GivesAKnownGpuACubinAndPtxIfThatWillNotLoad) {
  const ScopedVariable architecture("SIMGPU_ARCH", "86");
  const auto backend = open();
  EXPECT_TRUE(mentions(backend->description(), {"device 0", "cubin for sm_86"}));
  EXPECT_NO_THROW(backend->load("extern \"C\" __global__ void k() {}").module->kernel("k"));
  EXPECT_TRUE(mentions(take_counters().last_fault, {"a cubin cannot be simulated"}));
  EXPECT_TRUE(mentions(backend->description(), {"PTX for compute_86"}));
}

TEST_F(CudaBackend, ReportsEveryKindOfCodeThatFailed) {
  const ScopedVariable architecture("SIMGPU_ARCH", "86");
  const auto backend = open();
  const char* not_simulated = "__global__ void k() { asm volatile(\"pmevent 1;\"); }";
  EXPECT_TRUE(mentions(backend_error([&] { backend->load(not_simulated); }),
                       {"NO_BINARY_FOR_GPU", "PTX for compute_86", "INVALID_PTX"}));
}

TEST_F(CudaBackend, NamesAFaultyKernelWhenSynchronous) {
  EXPECT_TRUE(mentions(error_of(1, 0), {"a kernel faulted", "ILLEGAL_ADDRESS", "DGCC_SYNC=1"}));
  const ScopedVariable synchronous("DGCC_SYNC", "1");
  EXPECT_TRUE(mentions(error_of(1, 0), {"a kernel faulted", "running kernel stray"}));
}

TEST_F(CudaBackend, RefusesALaunchThatDoesNotFit) {
  EXPECT_TRUE(mentions(error_of(3, 0), {"stray does not fit", "32 x 3 threads", "64 threads"}));
  EXPECT_TRUE(mentions(error_of(1, 200000), {"stray does not fit", "200000 bytes"}));
}

TEST_F(CudaBackend, SaysHowLargeAFailedAllocationWas) {
  const ScopedVariable memory("SIMGPU_MEMORY_MB", "1");
  EXPECT_TRUE(mentions(backend_error([] { open()->device().allocate(3 << 20); }),
                       {"out of memory on GPU 0", "3.0 MiB are needed and 1.0 MiB are free"}));
}

}  // namespace
}  // namespace dgcc

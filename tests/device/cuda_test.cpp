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

TEST(CudaTarget, IsACubinWhereOneRuns) {
  const std::vector known{75, 80, 86, 90, 100, 120};
  const auto chosen = [&](int gpu) { return codegen::choose_target(gpu, known).name(); };
  EXPECT_EQ(chosen(75), "sm_75");
  EXPECT_EQ(chosen(89), "sm_86");
  EXPECT_EQ(chosen(110), "compute_100");
  EXPECT_EQ(chosen(130), "compute_120");
  EXPECT_TRUE(mentions(backend_error([&] { chosen(70); }), {"sm_70", "too old", "sm_75"}));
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
  static std::unique_ptr<api::Backend> open(int device = -1, int local_rank = 0) {
    return api::open_backend({api::BackendChoice::Cuda, device, local_rank});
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

TEST_F(CudaBackend, GivesAKnownGpuACubin) {
  const ScopedVariable architecture("SIMGPU_ARCH", "86");
  const auto backend = open();
  EXPECT_TRUE(mentions(backend->description(), {"device 0", "cubin for sm_86"}));
  EXPECT_TRUE(mentions(backend_error([&] { backend->load("__global__ void k() {}"); }),
                       {"NO_BINARY_FOR_GPU"}));
  EXPECT_TRUE(mentions(take_counters().last_fault, {"a cubin cannot be simulated"}));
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

// Each rule of the simulated device, proved by a kernel or a call that breaks it.

#include <bit>
#include <thread>

#include "tests/simgpu/checks/simulated_gpu.h"

namespace simgpu {
namespace {

struct WrongKernel {
  std::string name;
  std::string body;
  std::string reason;
  CUresult status = CUDA_ERROR_LAUNCH_FAILED;
  unsigned blocks = 1;
};

void PrintTo(const WrongKernel& kernel, std::ostream* out) { *out << kernel.name; }

class WrongKernels : public SimulatedGpu, public ::testing::WithParamInterface<WrongKernel> {};

// `x` has 128 numbers, of which the first 64 are written and zero. `s` has 64.
INSTANTIATE_TEST_SUITE_P(
    Simulator, WrongKernels,
    ::testing::ValuesIn(std::vector<WrongKernel>{
        {"PastTheEnd", "x[t + 65] = 1;", "out of bounds: write at byte 1024",
         CUDA_ERROR_ILLEGAL_ADDRESS},
        {"BeforeTheStart", "x[t + 64] = x[t - 1];", "out of bounds: read at byte -8",
         CUDA_ERROR_ILLEGAL_ADDRESS},
        {"PastSharedMemory", "s[t + 1] = 1;", "byte 512 of the dynamic shared",
         CUDA_ERROR_ILLEGAL_ADDRESS},
        {"PastALocalArray",
         "double a[4]; for (int i = 0; i < 4; ++i) a[i] = x[i]; x[t + 64] = a[t];",
         "byte 32 of __local_depot", CUDA_ERROR_ILLEGAL_ADDRESS},
        {"NullPointer", "x[64] = **(double**)x;", "not live device memory",
         CUDA_ERROR_ILLEGAL_ADDRESS},
        {"Misaligned", "*(double*)((char*)(x + t) + 4) = 1;", "misaligned",
         CUDA_ERROR_MISALIGNED_ADDRESS},
        {"MisalignedVector", "((double2*)(x + 64))[t % 32] = *(double2*)(x + 1);", "misaligned",
         CUDA_ERROR_MISALIGNED_ADDRESS},
        {"UnwrittenGlobal", "x[t] = x[t + 64];", "unwritten memory: read at byte 512"},
        {"HalfWrittenWord", "((int*)(x + 64))[2 * t] = 1; __syncthreads(); x[t] = x[t + 64];",
         "unwritten memory"},
        {"SharedLeftByAnotherBlock", "if (blockIdx.x == 0) s[t] = 1; else x[t] = s[t];",
         "unwritten memory", CUDA_ERROR_LAUNCH_FAILED, 2},
        {"UnwrittenLocal", "double a[8]; a[t % 4] = 1; x[t] = a[t % 8];", "unwritten memory"},
        {"ReadAfterWriteInOneWarp", "s[t] = x[t]; x[t] = s[t ^ 1];",
         "race with another thread's write: read"},
        {"WriteAfterRead",
         "s[t] = 1; __syncthreads(); x[t] = s[t % 32]; if (t >= 32) s[t - 32] = 2;",
         "race with another thread's read: write"},
        {"WriteAfterBroadcast",
         "s[t] = 1; __syncthreads(); if (t < 32) x[t] = s[0]; if (t == 0) s[0] = 2;",
         "race with another thread's read: write"},
        {"TwoWrites", "s[t / 2] = t;", "race with another thread's write: write"},
        {"RaceBetweenBlocks",
         "if (blockIdx.x == 0) x[t + 64] = x[t]; __syncthreads(); if (blockIdx.x == 1) x[t] = 1;",
         "race with another thread's read", CUDA_ERROR_LAUNCH_FAILED, 2},
        {"AtomicAgainstPlainWrite",
         "if (t == 0) x[0] = 1; if (t == 40) atomicMax((long long*)x, 1LL);", "race"},
        {"StaleReadOnlyCache", "x[t] = 1; __syncthreads(); x[t + 64] = __ldg(x + (t ^ 1));",
         "stale read-only cache"},
        {"BarrierSkipped", "if (t < 40) __syncthreads();", "divergent barrier: some threads never"},
        {"DifferentBarriers", "if (t < 32) x[t] = __syncthreads_or(t); else __syncthreads();",
         "divergent barrier: threads wait at"},
        {"Trap", "if (t == 63) __trap();", "trap"}}),
    ::testing::PrintToStringParamName());

TEST_P(WrongKernels, Fault) {
  const CUdeviceptr x = allocate(128 * sizeof(double));
  cuMemsetD8Async(x, 0, 64 * sizeof(double), stream);
  const WrongKernel& wrong = GetParam();
  EXPECT_EQ(run(compile_body(wrong.body), x, {wrong.blocks, 64, 64 * sizeof(double)}),
            wrong.status);
  EXPECT_TRUE(mentions(take_counters().last_fault, {wrong.reason, "kernel k", "of the PTX"}));
  EXPECT_EQ(cuStreamSynchronize(stream), wrong.status) << "a fault lasts";
}

class WrongCalls : public SimulatedGpu {
 protected:
  static ::testing::AssertionResult refused(CUresult status, const std::string& reason) {
    if (status == CUDA_SUCCESS) return ::testing::AssertionFailure() << "the call succeeded";
    return mentions(take_counters().last_fault, {reason});
  }

  double number = 0;
};

TEST_F(WrongCalls, HostTouchesDeviceMemory) {
  const CUdeviceptr x = upload(std::vector{1.0});
  EXPECT_DEATH(number = *std::bit_cast<volatile double*>(x), "");
  EXPECT_TRUE(refused(cuMemcpyHtoDAsync(x, std::bit_cast<void*>(x), 8, stream), "device pointer"));
}

TEST_F(WrongCalls, KernelTouchesHostMemory) {
  EXPECT_TRUE(refused(run(compile_body("*x = 1;"), std::bit_cast<CUdeviceptr>(&number), {}),
                      "not live device memory"));
}

TEST_F(WrongCalls, MemoryIsFreedUnderAQueuedKernel) {
  CUdeviceptr x = 0;
  cuMemAlloc(&x, 8);
  launch(compile_body("*x = 1;"), x, {.threads = 1});
  cuMemFree(x);
  EXPECT_TRUE(refused(cuMemFree(x), "no such handle"));
  EXPECT_TRUE(refused(cuStreamSynchronize(stream), "not live device memory"));
}

TEST_F(WrongCalls, Copies) {
  CUdeviceptr x = 0;
  EXPECT_TRUE(refused(cuMemAlloc(&x, 0), "no bytes"));
  x = allocate(8);
  EXPECT_TRUE(refused(cuMemcpyHtoDAsync(x + 1, &number, 8, stream), "out of bounds"));
  EXPECT_TRUE(refused(cuMemcpyDtoHAsync(&number, x, 8, stream), "unwritten memory"));
}

TEST_F(WrongCalls, PinnedMemoryIsReadBeforeTheWait) {
  void* pinned = nullptr;
  cuMemAllocHost(&pinned, 8);
  cuMemcpyDtoHAsync(pinned, upload(std::vector{3.0}), 8, stream);
  EXPECT_NE(*static_cast<double*>(pinned), 3.0);
  cuStreamSynchronize(stream);
  EXPECT_EQ(*static_cast<double*>(pinned), 3.0);
  cuMemFreeHost(pinned);
}

TEST_F(WrongCalls, NoCurrentContext) {
  CUdeviceptr x = 0;
  std::thread([&] { EXPECT_TRUE(refused(cuMemAlloc(&x, 8), "no current context")); }).join();
}

TEST_F(WrongCalls, LaunchLimits) {
  CUfunction kernel = compile_body("");
  EXPECT_TRUE(refused(launch(kernel, 0, {.blocks = 0}), "empty grid"));
  EXPECT_TRUE(refused(launch(kernel, 0, {.blocks = 1U << 31}), "too many blocks"));
  EXPECT_TRUE(refused(launch(kernel, 0, {.threads = 1025}), "too many threads"));
  EXPECT_TRUE(refused(launch(kernel, 0, {.threads = 257}), "launch bounds"));
  EXPECT_TRUE(refused(launch(kernel, 0, {.shared_bytes = 49153}), "opted into"));
  const auto opt_in = CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
  EXPECT_TRUE(refused(cuFuncSetAttribute(kernel, opt_in, 100 << 10), "cannot be had"));
  EXPECT_EQ(cuFuncSetAttribute(kernel, opt_in, 99 << 10), CUDA_SUCCESS);
  EXPECT_EQ(run(kernel, 0, {.threads = 256, .shared_bytes = 99 << 10}), CUDA_SUCCESS);

  std::size_t bytes = 4;
  std::array<void*, 5> extra{CU_LAUNCH_PARAM_BUFFER_POINTER, &number, CU_LAUNCH_PARAM_BUFFER_SIZE,
                             &bytes};
  EXPECT_TRUE(refused(cuLaunchKernel(kernel, 1, 1, 1, 1, 1, 1, 0, stream, nullptr, extra.data()),
                      "takes 8 bytes of arguments, and is given 4"));
}

TEST_F(WrongCalls, UnknownInstructionOrModifier) {
  for (const std::string name : {"activemask.b32", "add.odd.s32", "ld.global.odd.u32"}) {
    const std::string ptx = ".entry k() {\n.reg .b32 %r<2>;\n" + name + " %r1;\n}";
    CUmodule module = nullptr;
    EXPECT_TRUE(refused(cuModuleLoadDataEx(&module, ptx.c_str(), 0, nullptr, nullptr),
                        "unknown instruction '" + name + "' at line 3"));
  }
}

TEST_F(WrongCalls, Leaks) {
  allocate(8);
  EXPECT_DEATH(cuDevicePrimaryCtxRelease(0), "leak of 1 allocations, 0 pinned blocks, 1 streams");
  EXPECT_DEATH(std::exit(0), "leak of .* 1 holds on the context");
}

}  // namespace
}  // namespace simgpu

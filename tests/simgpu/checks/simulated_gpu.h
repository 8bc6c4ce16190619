#pragma once

#include <cuda.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "codegen/compile/nvrtc_compiler.h"
#include "codegen/compile/nvrtc_library.h"
#include "tests/device/error_text.h"
#include "tests/simgpu/simgpu.h"

namespace simgpu {

using dgcc::testing::mentions;

inline Counters take_counters() {
  Counters taken;
  simgpu_take_counters(&taken);
  return taken;
}

/// The driver API with a current context and a stream, freed after the test.
class SimulatedGpu : public ::testing::Test {
 protected:
  struct Shape {
    unsigned blocks = 1;
    unsigned threads = 64;
    unsigned shared_bytes = 0;
  };

  void SetUp() override {
    ASSERT_EQ(cuInit(0), CUDA_SUCCESS);
    ASSERT_EQ(cuDevicePrimaryCtxRetain(&context, 0), CUDA_SUCCESS);
    ASSERT_EQ(cuCtxPushCurrent(context), CUDA_SUCCESS);
    ASSERT_EQ(cuStreamCreate(&stream, CU_STREAM_NON_BLOCKING), CUDA_SUCCESS);
    take_counters();
  }

  void TearDown() override {
    for (const CUdeviceptr address : allocations_) cuMemFree(address);
    for (CUmodule module : modules_) cuModuleUnload(module);
    cuStreamDestroy(stream);
    cuCtxPopCurrent(&context);
    cuDevicePrimaryCtxRelease(0);
  }

  CUdeviceptr allocate(std::size_t bytes) {
    EXPECT_EQ(cuMemAlloc(&allocations_.emplace_back(), bytes), CUDA_SUCCESS);
    return allocations_.back();
  }

  template <class T>
  CUdeviceptr upload(const std::vector<T>& values) {
    const CUdeviceptr address = allocate(values.size() * sizeof(T));
    EXPECT_EQ(cuMemcpyHtoDAsync(address, values.data(), values.size() * sizeof(T), stream),
              CUDA_SUCCESS);
    return address;
  }

  template <class T>
  std::vector<T> download(CUdeviceptr address, std::size_t count) {
    std::vector<T> values(count);
    EXPECT_EQ(cuMemcpyDtoHAsync(values.data(), address, count * sizeof(T), stream), CUDA_SUCCESS);
    return values;
  }

  /// The kernel `k` of a source, through NVRTC.
  CUfunction compile(const std::string& source) {
    using namespace dgcc::codegen;
    const NvrtcLibrary& nvrtc = nvrtc_for(80);
    const NvrtcCompiler compiler(nvrtc, {nvrtc.architectures.back(), CudaCode::Ptx});
    const std::string ptx = compile_cached(compiler, source).code;
    CUfunction function = nullptr;
    EXPECT_EQ(cuModuleLoadDataEx(&modules_.emplace_back(), ptx.c_str(), 0, nullptr, nullptr),
              CUDA_SUCCESS);
    EXPECT_EQ(cuModuleGetFunction(&function, modules_.back(), "k"), CUDA_SUCCESS);
    return function;
  }

  /// A body that has `double* x`, `double s[]` in dynamic shared memory, and its thread `t`.
  CUfunction compile_body(const std::string& body) {
    return compile(
        "extern \"C\" __global__ void __launch_bounds__(256) k(double* x) {\n"
        "  extern __shared__ double s[];\n  const int t = threadIdx.x;\n" +
        body + "\n}");
  }

  CUresult launch(CUfunction function, CUdeviceptr argument, Shape shape) {
    void* pointer = &argument;
    return cuLaunchKernel(function, shape.blocks, 1, 1, shape.threads, 1, 1, shape.shared_bytes,
                          stream, &pointer, nullptr);
  }

  CUresult run(CUfunction function, CUdeviceptr argument, Shape shape) {
    EXPECT_EQ(launch(function, argument, shape), CUDA_SUCCESS);
    return cuStreamSynchronize(stream);
  }

  CUcontext context = nullptr;
  CUstream stream = nullptr;

 private:
  std::vector<CUdeviceptr> allocations_;
  std::vector<CUmodule> modules_;
};

}  // namespace simgpu

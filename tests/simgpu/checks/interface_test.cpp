// dgcc declares the CUDA functions that it calls by itself. Here they meet the toolkit's headers.

#include <cuda.h>
#include <gtest/gtest.h>
#include <nvrtc.h>

#include <string>
#include <type_traits>

// The toolkit's macros rename the members of dgcc's table too, which is harmless here.
#include "codegen/compile/nvrtc_library.h"
#include "runtime/device/cuda_driver.h"

namespace dgcc::runtime::cuda {
namespace {

/// What the calling convention sees of a type. Handles point to types that are never completed.
template <class T>
std::string layout() {
  using Pointee = std::remove_cv_t<std::remove_pointer_t<T>>;
  if constexpr (std::is_void_v<T> || std::is_class_v<T>) {
    return "opaque";
  } else if constexpr (std::is_pointer_v<T>) {
    return layout<Pointee>() + "*";
  } else {
    return std::to_string(sizeof(T));
  }
}

template <class Result, class... Parameters>
std::vector<std::string> signature(Result (*)(Parameters...)) {
  return {layout<Result>(), layout<Parameters>()...};
}

#define SPELLING(name) #name

TEST(DeclaredInterface, HasTheToolkitsFunctions) {
#define COMPARE(name, suffix, parameters)      \
  EXPECT_STREQ(SPELLING(name), #name #suffix); \
  EXPECT_EQ(signature(decltype (&::name)()), signature(Driver().name)) << #name;
  DGCC_CUDA_FUNCTIONS(COMPARE)
#undef COMPARE
#define COMPARE(name, parameters) \
  EXPECT_EQ(signature(decltype (&::name)()), signature(codegen::NvrtcLibrary().name)) << #name;
  DGCC_NVRTC_FUNCTIONS(COMPARE)
#undef COMPARE
}

template <class Ours, class Theirs>
void same(Ours ours, Theirs theirs) {
  EXPECT_EQ(static_cast<int>(ours), static_cast<int>(theirs));
}

TEST(DeclaredInterface, HasTheToolkitsNumbers) {
  same(OutOfMemory, CUDA_ERROR_OUT_OF_MEMORY);
  same(StubLibrary, CUDA_ERROR_STUB_LIBRARY);
  same(NoDevice, CUDA_ERROR_NO_DEVICE);
  same(UnsupportedPtxVersion, CUDA_ERROR_UNSUPPORTED_PTX_VERSION);
  same(IllegalAddress, CUDA_ERROR_ILLEGAL_ADDRESS);
  same(LaunchTimeout, CUDA_ERROR_LAUNCH_TIMEOUT);
  same(HardwareStackError, CUDA_ERROR_HARDWARE_STACK_ERROR);
  same(LaunchFailed, CUDA_ERROR_LAUNCH_FAILED);
  same(SystemDriverMismatch, CUDA_ERROR_SYSTEM_DRIVER_MISMATCH);
  same(CompatNotSupportedOnDevice, CUDA_ERROR_COMPAT_NOT_SUPPORTED_ON_DEVICE);
  same(DeviceAttribute::MaxThreadsPerBlock, CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK);
  same(DeviceAttribute::MultiprocessorCount, CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
  same(DeviceAttribute::ComputeCapabilityMajor, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR);
  same(DeviceAttribute::ComputeCapabilityMinor, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
  same(DeviceAttribute::SingleToDoublePrecisionPerfRatio,
       CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO);
  same(sizeof(Uuid), sizeof(CUuuid));
  same(DeviceAttribute::MaxSharedMemoryPerBlockOptin,
       CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN);
  same(FunctionAttribute::MaxThreadsPerBlock, CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK);
  same(FunctionAttribute::SharedSizeBytes, CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES);
  same(FunctionAttribute::NumRegs, CU_FUNC_ATTRIBUTE_NUM_REGS);
  same(FunctionAttribute::MaxDynamicSharedSizeBytes,
       CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES);
  same(JitOption::ErrorLogBuffer, CU_JIT_ERROR_LOG_BUFFER);
  same(JitOption::ErrorLogBufferSizeBytes, CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES);
  same(stream_non_blocking, CU_STREAM_NON_BLOCKING);
  same(event_disable_timing, CU_EVENT_DISABLE_TIMING);
  same(launch_buffer_pointer, CU_LAUNCH_PARAM_BUFFER_POINTER_AS_INT);
  same(launch_buffer_size, CU_LAUNCH_PARAM_BUFFER_SIZE_AS_INT);
}

}  // namespace
}  // namespace dgcc::runtime::cuda

#pragma once

#include <array>
#include <cstddef>
#include <string>

#include "runtime/device/device.h"

/// The part of the CUDA driver's binary interface that dgcc uses. It is declared here so that a
/// build made without the toolkit still runs on a GPU; a test compares it with `cuda.h`.
namespace dgcc::runtime::cuda {

/// A context, stream, event, module or function.
using Handle = void*;

struct Uuid {
  std::array<char, 16> bytes;
};

enum Status : int {
  Success = 0,
  OutOfMemory = 2,
  StubLibrary = 34,
  NoDevice = 100,
  UnsupportedPtxVersion = 222,
  IllegalAddress = 700,
  LaunchTimeout = 702,
  HardwareStackError = 714,
  LaunchFailed = 719,
  SystemDriverMismatch = 803,
  CompatNotSupportedOnDevice = 804,
};

enum class DeviceAttribute : int {
  MaxThreadsPerBlock = 1,
  MultiprocessorCount = 16,
  ComputeCapabilityMajor = 75,
  ComputeCapabilityMinor = 76,
  SingleToDoublePrecisionPerfRatio = 87,
  MaxSharedMemoryPerBlockOptin = 97,
};

enum class FunctionAttribute : int {
  MaxThreadsPerBlock = 0,
  SharedSizeBytes = 1,
  NumRegs = 4,
  MaxDynamicSharedSizeBytes = 8,
};

enum class JitOption : int { ErrorLogBuffer = 5, ErrorLogBufferSizeBytes = 6 };

constexpr unsigned stream_non_blocking = 1;
constexpr unsigned event_disable_timing = 2;
constexpr std::size_t launch_buffer_pointer = 1;
constexpr std::size_t launch_buffer_size = 2;

/// X(name, suffix of the exported symbol, parameters). Without its suffix, a name would still be
/// found, as the old 32-bit function.
#define DGCC_CUDA_FUNCTIONS(X)                                                                     \
  X(cuInit, , (unsigned))                                                                          \
  X(cuDriverGetVersion, , (int*))                                                                  \
  X(cuGetErrorName, , (Status, const char**))                                                      \
  X(cuDeviceGetCount, , (int*))                                                                    \
  X(cuDeviceGet, , (int*, int))                                                                    \
  X(cuDeviceGetName, , (char*, int, int))                                                          \
  X(cuDeviceGetUuid, _v2, (Uuid*, int))                                                            \
  X(cuDeviceGetAttribute, , (int*, DeviceAttribute, int))                                          \
  X(cuDevicePrimaryCtxRetain, , (Handle*, int))                                                    \
  X(cuDevicePrimaryCtxRelease, _v2, (int))                                                         \
  X(cuCtxPushCurrent, _v2, (Handle))                                                               \
  X(cuCtxPopCurrent, _v2, (Handle*))                                                               \
  X(cuMemGetInfo, _v2, (std::size_t*, std::size_t*))                                               \
  X(cuMemAlloc, _v2, (DeviceAddress*, std::size_t))                                                \
  X(cuMemFree, _v2, (DeviceAddress))                                                               \
  X(cuMemAllocHost, _v2, (void**, std::size_t))                                                    \
  X(cuMemFreeHost, , (void*))                                                                      \
  X(cuMemsetD8Async, , (DeviceAddress, unsigned char, std::size_t, Handle))                        \
  X(cuMemcpyHtoDAsync, _v2, (DeviceAddress, const void*, std::size_t, Handle))                     \
  X(cuMemcpyDtoHAsync, _v2, (void*, DeviceAddress, std::size_t, Handle))                           \
  X(cuStreamCreate, , (Handle*, unsigned))                                                         \
  X(cuStreamSynchronize, , (Handle))                                                               \
  X(cuStreamDestroy, _v2, (Handle))                                                                \
  X(cuEventCreate, , (Handle*, unsigned))                                                          \
  X(cuEventRecord, , (Handle, Handle))                                                             \
  X(cuEventSynchronize, , (Handle))                                                                \
  X(cuEventDestroy, _v2, (Handle))                                                                 \
  X(cuModuleLoadDataEx, , (Handle*, const void*, unsigned, JitOption*, void**))                    \
  X(cuModuleUnload, , (Handle))                                                                    \
  X(cuModuleGetFunction, , (Handle*, Handle, const char*))                                         \
  X(cuFuncGetAttribute, , (int*, FunctionAttribute, Handle))                                       \
  X(cuFuncSetAttribute, , (Handle, FunctionAttribute, int))                                        \
  X(cuLaunchKernel, ,                                                                              \
    (Handle, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, Handle, void**, \
     void**))

struct Driver {
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define DGCC_DECLARE(name, suffix, parameters) Status(*name) parameters = nullptr;
  DGCC_CUDA_FUNCTIONS(DGCC_DECLARE)
#undef DGCC_DECLARE

  int version = 0;  ///< 1000 * major + 10 * minor.
  int devices = 0;
};

/// Opened and initialised on first use. Throws BackendError, saying why there is no GPU to use.
const Driver& driver();

/// Throws BackendError unless the status is success. `doing` reads like "copying to the GPU".
void check(Status status, const char* doing);

/// `13.0` for 13000.
std::string describe_version(int version);

}  // namespace dgcc::runtime::cuda

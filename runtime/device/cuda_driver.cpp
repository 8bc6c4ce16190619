#include "runtime/device/cuda_driver.h"

#include <fmt/core.h>

#include "dgcc/error.h"
#include "support/shared_library.h"

namespace dgcc::runtime::cuda {
namespace {

std::string name_of(const Driver& functions, Status status) {
  const char* name = nullptr;
  if (functions.cuGetErrorName(status, &name) == Success && name) return name;
  return fmt::format("CUDA error {}", static_cast<int>(status));
}

[[noreturn]] void refuse_start(const Driver& functions, Status status) {
  switch (status) {
    case StubLibrary:
      throw BackendError(
          "libcuda.so.1 is the CUDA toolkit's stub, not a driver; take its `stubs` folder out of "
          "LD_LIBRARY_PATH, or install the NVIDIA driver");
    case NoDevice:
      throw BackendError(
          "the NVIDIA driver finds no CUDA device; check `nvidia-smi` and CUDA_VISIBLE_DEVICES");
    case SystemDriverMismatch:
    case CompatNotSupportedOnDevice:
      throw BackendError(fmt::format(
          "the NVIDIA driver's kernel module is too old for libcuda.so.1, or does not match it "
          "({}); update the driver and restart the machine",
          name_of(functions, status)));
    default:
      throw BackendError(fmt::format("the NVIDIA driver did not start ({}); check `nvidia-smi`",
                                     name_of(functions, status)));
  }
}

Driver open_driver() {
  const SharedLibrary library("libcuda.so.1");
  if (!library.is_open()) {
    throw BackendError(fmt::format("no NVIDIA driver is installed ({})", library.failure()));
  }
  Driver functions;
  const auto bind = [&](auto& function, const char* name) {
    if (library.bind(function, name)) return;
    throw BackendError(
        fmt::format("the NVIDIA driver is too old: libcuda.so.1 has no {}; update it", name));
  };
#define DGCC_BIND(name, suffix, parameters) bind(functions.name, #name #suffix);
  DGCC_CUDA_FUNCTIONS(DGCC_BIND)
#undef DGCC_BIND

  Status status = functions.cuInit(0);
  if (status == Success) status = functions.cuDriverGetVersion(&functions.version);
  if (status == Success) status = functions.cuDeviceGetCount(&functions.devices);
  if (status == Success && functions.devices == 0) status = NoDevice;
  if (status != Success) refuse_start(functions, status);
  return functions;
}

bool is_kernel_fault(Status status) {
  return status == IllegalAddress || (status >= HardwareStackError && status <= LaunchFailed);
}

}  // namespace

const Driver& driver() {
  static const Driver opened = open_driver();
  return opened;
}

void check(Status status, const char* doing) {
  if (status == Success) return;
  const std::string cause = fmt::format("{} while {}", name_of(driver(), status), doing);
  if (is_kernel_fault(status)) {
    throw BackendError(fmt::format(
        "a kernel faulted on the GPU ({}); unless a `cpp` block is at fault, this is a bug in "
        "dgcc. With DGCC_SYNC=1 this message names the kernel",
        cause));
  }
  if (status == LaunchTimeout) {
    throw BackendError(fmt::format(
        "the display's watchdog stopped a kernel ({}); use a GPU that drives no display", cause));
  }
  if (status == OutOfMemory) {
    throw BackendError(fmt::format(
        "out of GPU memory ({}); `nvidia-smi` shows what else is using the GPU", cause));
  }
  if (status == UnsupportedPtxVersion) {
    throw BackendError(fmt::format(
        "the NVIDIA driver (CUDA {}) is too old for NVRTC's PTX ({}); update the driver",
        describe_version(driver().version), cause));
  }
  throw BackendError("the CUDA driver failed: " + cause);
}

std::string describe_version(int version) {
  return fmt::format("{}.{}", version / 1000, version % 1000 / 10);
}

}  // namespace dgcc::runtime::cuda

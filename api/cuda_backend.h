#pragma once

#include <mutex>

#include "api/backend.h"
#include "codegen/compile/nvrtc_compiler.h"
#include "runtime/device/cuda_device.h"

namespace dgcc::api {

/// A GPU, with the first NVRTC and kind of code that work on it.
class CudaBackend final : public Backend {
 public:
  /// Throws BackendError unless some NVRTC suits both the driver and the GPU.
  explicit CudaBackend(runtime::GpuInfo gpu);

  const runtime::GpuInfo& gpu() const { return gpu_; }

  std::string name() const override { return "cuda"; }
  runtime::Device& device() override { return device_; }
  /// Where a cubin fails it tries PTX, and then any other NVRTC.
  LoadedKernels load(const std::string& source) override;

 private:
  std::string describe_device() const override;

  runtime::GpuInfo gpu_;
  mutable std::mutex mutex_;
  codegen::NvrtcCompiler compiler_;  ///< The one that last worked, or is expected to.
  runtime::CudaDevice device_;
};

}  // namespace dgcc::api

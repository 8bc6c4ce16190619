#include "api/backend.h"

#include <fmt/core.h>

#include <utility>

#include "codegen/compile/clang_compiler.h"
#include "codegen/compile/linked_object.h"
#include "codegen/compile/nvrtc_compiler.h"
#include "codegen/compile/nvrtc_library.h"
#include "dgcc/error.h"
#include "runtime/device/cpu_device.h"
#include "runtime/device/cuda_device.h"
#include "runtime/device/cuda_driver.h"
#include "runtime/device/host.h"

namespace dgcc::api {
namespace {

class CpuBackend final : public Backend {
 public:
  CpuBackend(int threads, std::string reason)
      : device_(threads), threads_asked_(threads), reason_(std::move(reason)) {}

  std::string name() const override { return "cpu"; }

  std::string description() const override {
    const runtime::DeviceLimits limits = device_.limits();
    return fmt::format("cpu, {} thread{}{}, {}-bit vectors{}", limits.processors,
                       limits.processors == 1 ? "" : "s",
                       threads_asked_ > limits.processors ? " (one for each usable core)" : "",
                       8 * limits.vector_bytes, reason_);
  }

  runtime::Device& device() override { return device_; }

  LoadedKernels load(const std::string& source) override {
    const auto object = codegen::compile_cached(codegen::ClangCompiler(), source);
    const auto linked = std::make_shared<codegen::LinkedObject>(object.code);
    return {device_.load([linked](const std::string& kernel) { return linked->function(kernel); }),
            object.cache_hit};
  }

 private:
  runtime::CpuDevice device_;
  int threads_asked_;
  std::string reason_;
};

/// A driver runs the cubins of its own major version of CUDA, but no PTX newer than itself.
codegen::CudaTarget target_for(const runtime::GpuInfo& gpu) {
  const int compiler = codegen::nvrtc().version;
  const int driver = runtime::cuda::driver().version;
  const auto target = codegen::choose_target(gpu.architecture, codegen::nvrtc().architectures);
  const int needed = target.code == codegen::CudaCode::Ptx ? compiler : compiler / 1000 * 1000;
  if (driver < needed) {
    using runtime::cuda::describe_version;
    throw BackendError(fmt::format(
        "the NVIDIA driver is too old: it supports CUDA {}, and NVRTC {} needs {}; update the "
        "driver, or set DGCC_NVRTC to the libnvrtc.so of an older toolkit",
        describe_version(driver), describe_version(compiler), describe_version(needed)));
  }
  return target;
}

bool synchronous_launches() {
  const std::string value = runtime::environment("DGCC_SYNC");
  return !value.empty() && value != "0";
}

class CudaBackend final : public Backend {
 public:
  CudaBackend(runtime::GpuInfo gpu, std::string reason)
      : gpu_(std::move(gpu)),
        target_(target_for(gpu_)),
        device_(gpu_, synchronous_launches()),
        reason_(std::move(reason)) {}

  std::string name() const override { return "cuda"; }

  std::string description() const override {
    return fmt::format("cuda, device {} ({}), {} for {}{}", gpu_.number, gpu_.name,
                       target_.code == codegen::CudaCode::Ptx ? "PTX" : "cubin", target_.name(),
                       reason_);
  }

  runtime::Device& device() override { return device_; }

  LoadedKernels load(const std::string& source) override {
    const auto image = codegen::compile_cached(codegen::NvrtcCompiler(target_), source);
    return {device_.load(image.code), image.cache_hit};
  }

 private:
  runtime::GpuInfo gpu_;
  codegen::CudaTarget target_;
  runtime::CudaDevice device_;
  std::string reason_;
};

std::unique_ptr<Backend> open_cuda(const BackendOptions& options, const std::string& reason) {
  const int number =
      options.device >= 0 ? options.device : options.local_rank % runtime::cuda::driver().devices;
  return std::make_unique<CudaBackend>(runtime::describe_gpu(number), reason);
}

}  // namespace

std::unique_ptr<Backend> open_backend(const BackendOptions& options) {
  if (options.choice == BackendChoice::Cpu)
    return std::make_unique<CpuBackend>(options.threads, "");
  if (options.choice == BackendChoice::Cuda) return open_cuda(options, "");
  try {
    return open_cuda(options, "; chosen because a GPU and NVRTC are present");
  } catch (const BackendError& error) {
    return std::make_unique<CpuBackend>(
        options.threads, "; CUDA is not used because " + error.diagnostics().front().message);
  }
}

}  // namespace dgcc::api

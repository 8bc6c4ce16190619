#include "api/cuda_backend.h"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "dgcc/error.h"
#include "runtime/device/cuda_driver.h"
#include "runtime/device/host.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

using codegen::CudaCode;
using codegen::CudaTarget;
using codegen::NvrtcCompiler;
using codegen::NvrtcLibrary;
using runtime::cuda::describe_version;

/// A driver runs the cubins of its own major version of CUDA, but no PTX newer than itself.
int driver_needed(const NvrtcLibrary& nvrtc, const CudaTarget& target) {
  return target.code == CudaCode::Ptx ? nvrtc.version : nvrtc.version / 1000 * 1000;
}

std::string why_unsuited(const NvrtcLibrary& nvrtc, const runtime::GpuInfo& gpu) {
  const auto targets = codegen::targets_for(gpu.architecture, nvrtc.architectures);
  if (targets.empty()) {
    return fmt::format("the GPU (sm_{}) is too old for this NVRTC, {}, which starts at sm_{}",
                       gpu.architecture, describe_version(nvrtc.version),
                       nvrtc.architectures.front());
  }
  return fmt::format(
      "the NVIDIA driver is too old: it supports CUDA {}, and NVRTC {} needs {}, so update it",
      describe_version(runtime::cuda::driver().version), describe_version(nvrtc.version),
      describe_version(driver_needed(nvrtc, targets.front())));
}

/// Offers `take` each way to compile for the GPU and its driver, until it returns true.
bool offer_compilers(const runtime::GpuInfo& gpu,
                     const std::function<bool(const NvrtcCompiler&)>& take) {
  return codegen::offer_nvrtcs([&](const NvrtcLibrary& nvrtc) {
    for (const CudaTarget& target : codegen::targets_for(gpu.architecture, nvrtc.architectures)) {
      const bool suits_driver = driver_needed(nvrtc, target) <= runtime::cuda::driver().version;
      if (suits_driver && take({nvrtc, target})) return true;
    }
    return false;
  });
}

NvrtcCompiler first_compiler(const runtime::GpuInfo& gpu) {
  std::optional<NvrtcCompiler> first;
  offer_compilers(gpu, [&](const NvrtcCompiler& compiler) {
    first = compiler;
    return true;
  });
  if (first) return *first;
  std::vector<std::string> reasons;
  codegen::offer_nvrtcs([&](const NvrtcLibrary& nvrtc) {
    reasons.push_back(why_unsuited(nvrtc, gpu));
    return false;
  });
  throw BackendError(join(reasons, "; ") +
                     "; DGCC_NVRTC can name the libnvrtc.so of an older toolkit, from 12.0 on");
}

std::string describe_code(const NvrtcCompiler& compiler) {
  return fmt::format("{} for {} from NVRTC {}",
                     compiler.target().code == CudaCode::Ptx ? "PTX" : "cubin",
                     compiler.target().name(), describe_version(compiler.library().version));
}

}  // namespace

CudaBackend::CudaBackend(runtime::GpuInfo gpu)
    : gpu_(std::move(gpu)),
      compiler_(first_compiler(gpu_)),
      device_(gpu_, runtime::is_switched_on("DGCC_SYNC")) {}

std::string CudaBackend::describe_device() const {
  const std::lock_guard lock(mutex_);
  return fmt::format("cuda, device {} ({}), {}", gpu_.number, gpu_.name, describe_code(compiler_));
}

LoadedKernels CudaBackend::load(const std::string& source) {
  LoadedKernels loaded;
  std::vector<Diagnostic> failures;
  const auto try_to_load = [&](const NvrtcCompiler& compiler) {
    try {
      const auto image = codegen::compile_cached(compiler, source);
      loaded = {device_.load(image.code), image.cache_hit};
    } catch (const BackendError& error) {
      const Diagnostic retry{Diagnostic::Severity::Note,
                             {},
                             fmt::format("{} failed too: {}", describe_code(compiler),
                                         error.diagnostics().front().message)};
      if (failures.empty()) {
        failures = error.diagnostics();
      } else {
        failures.push_back(retry);
      }
      return false;
    }
    const std::lock_guard lock(mutex_);
    compiler_ = compiler;
    return true;
  };
  if (!offer_compilers(gpu_, try_to_load)) throw BackendError(failures);
  return loaded;
}

}  // namespace dgcc::api

#include "codegen/compile/cuda_target.h"

#include <fmt/core.h>

#include <algorithm>

#include "dgcc/error.h"
#include "support/text.h"

namespace dgcc::codegen {
namespace {

/// From the CUDA Programming Guide's table of compute capabilities.
std::size_t shared_kibibytes(int architecture) {
  if (architecture == 80 || architecture == 87) return 163;
  if (architecture >= 90 && architecture < 120) return 227;
  if (architecture > 80) return 99;
  return architecture == 75 ? 64 : 48;
}

}  // namespace

std::string CudaTarget::name() const {
  return fmt::format("{}_{}", code == CudaCode::Cubin ? "sm" : "compute", architecture);
}

int parse_architecture(std::string_view name) {
  const std::string lower = ascii_lower(name);
  for (const std::string_view prefix : {"sm_", "compute_"}) {
    if (!lower.starts_with(prefix)) continue;
    const std::string digits = lower.substr(prefix.size());
    const bool numeric = digits.find_first_not_of("0123456789") == std::string::npos;
    if (numeric && (digits.size() == 2 || digits.size() == 3)) return std::stoi(digits);
  }
  throw UsageError(fmt::format("'{}' is not a GPU architecture; write one like sm_80", name));
}

runtime::DeviceLimits architecture_limits(int architecture) {
  return {
      .is_gpu = true, .shared_bytes = shared_kibibytes(architecture) * 1024, .block_threads = 1024};
}

CudaTarget choose_target(int gpu_architecture, std::span<const int> known) {
  const auto newer = std::ranges::upper_bound(known, gpu_architecture);
  if (newer == known.begin()) {
    throw BackendError(fmt::format(
        "the GPU (sm_{}) is too old for this NVRTC, which starts at sm_{}; set DGCC_NVRTC to the "
        "libnvrtc.so of an older toolkit",
        gpu_architecture, known.front()));
  }
  // A cubin also runs on later minor versions of its architecture.
  const int nearest = *(newer - 1);
  return {nearest, nearest / 10 == gpu_architecture / 10 ? CudaCode::Cubin : CudaCode::Ptx};
}

}  // namespace dgcc::codegen

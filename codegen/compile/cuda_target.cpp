#include "codegen/compile/cuda_target.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "dgcc/error.h"
#include "support/text.h"

namespace dgcc::codegen {
namespace {

/// From the CUDA Programming Guide's table of compute capabilities.
std::size_t shared_kibibytes(int architecture) {
  if (architecture == 80 || architecture == 87) return 163;
  if (architecture >= 90 && architecture < 120) return 227;
  if (architecture > 80) return 99;
  if (architecture == 75) return 64;
  return architecture >= 70 ? 96 : 48;
}

/// These systems on a chip share no cubins with any other architecture.
bool is_tegra(int architecture) {
  constexpr std::array tegras{53, 62, 72, 87, 88, 101, 110};
  return std::ranges::binary_search(tegras, architecture);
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

std::vector<CudaTarget> targets_for(int gpu_architecture, std::span<const int> known) {
  int nearest = 0;
  for (const int each : known) {
    if (each == gpu_architecture || (each < gpu_architecture && !is_tegra(each))) nearest = each;
  }
  if (nearest == 0) return {};
  // A cubin also runs on later minor versions of its architecture.
  const bool runs_cubin = nearest == gpu_architecture ||
                          (nearest / 10 == gpu_architecture / 10 && !is_tegra(gpu_architecture));
  if (!runs_cubin) return {{nearest, CudaCode::Ptx}};
  return {{nearest, CudaCode::Cubin}, {nearest, CudaCode::Ptx}};
}

}  // namespace dgcc::codegen

#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/device/device.h"

namespace dgcc::codegen {

enum class CudaCode { Ptx, Cubin };

struct CudaTarget {
  int architecture = 80;  ///< 80 for sm_80.
  CudaCode code = CudaCode::Cubin;

  /// `sm_80` for a cubin, `compute_80` for PTX.
  std::string name() const;
};

/// 80 for `sm_80` or `compute_80`. Throws UsageError for anything else.
int parse_architecture(std::string_view name);

/// What a GPU of this architecture allows, without one being there.
runtime::DeviceLimits architecture_limits(int architecture);

/// The code that runs on a GPU, best first, from a compiler that knows these architectures
/// (rising): any cubin, then PTX. None if the GPU is older than them all.
std::vector<CudaTarget> targets_for(int gpu_architecture, std::span<const int> known);

}  // namespace dgcc::codegen

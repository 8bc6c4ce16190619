#pragma once

#include "api/backend.h"
#include "runtime/solver/problem.h"

namespace dgcc::api {

/// The most that a device does in a second.
struct Peaks {
  double flops = 0;  ///< By fused multiply-adds in registers.
  double bytes = 0;  ///< Read and written, in arrays far larger than its caches.
};

Peaks measure_peaks(Backend& backend, runtime::Precision precision);

}  // namespace dgcc::api

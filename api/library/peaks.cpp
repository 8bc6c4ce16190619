#include "api/library/peaks.h"

#include <fmt/core.h>

#include <algorithm>

#include "api/library/engine.h"
#include "support/embedded.h"

namespace dgcc {
EmbeddedFiles peak_kernel_files();
}

namespace dgcc::api {
namespace {

constexpr int chains = 12;  // Independent sums: more than the latency times the number of units.
constexpr int gpu_lanes = 256;
constexpr std::size_t stream_bytes = std::size_t{384} << 20;
constexpr double long_enough = 0.04;  // Seconds. A slow device stops at a small size.

struct Arguments {
  runtime::DeviceAddress data;
  long long count;
  long long groups;
};

class Probe {
 public:
  Probe(Backend& backend, runtime::Precision precision)
      : device_(backend.device()),
        limits_(device_.limits()),
        scalar_bytes_(precision == runtime::Precision::Single ? 4 : 8),
        lanes_(limits_.is_gpu ? gpu_lanes : limits_.vector_bytes / scalar_bytes_),
        groups_(8 * limits_.processors),
        module_(
            backend
                .load(fmt::format("using Scalar = {};\nconstexpr int lanes = {}, chains = {};\n{}",
                                  scalar_bytes_ == 4 ? "float" : "double", lanes_, chains,
                                  peak_kernel_files().at("peak_kernels.h")))
                .module) {}

  double flops() {
    for (long long rounds = 16;; rounds *= 4) {
      const double seconds = best_time("multiply_add", rounds, 1LL * groups_ * lanes_);
      if (seconds >= long_enough / 4) return 2.0 * chains * lanes_ * groups_ * rounds / seconds;
    }
  }

  double bytes() {
    const long long most = stream_bytes / (3 * groups_ * scalar_bytes_ * lanes_) * lanes_;
    for (long long count = lanes_;; count = std::min(most, 16 * count)) {
      const double seconds = best_time("stream", count, 3 * count * groups_);
      const double moved = 4.0 * count * groups_ * scalar_bytes_;
      if (seconds >= long_enough || count == most) return moved / seconds;
    }
  }

 private:
  double best_time(const char* kernel, long long count, long long values) {
    const std::size_t size = values * scalar_bytes_;
    const Arguments arguments{device_.allocate(size), count, groups_};
    const auto release = [&](const Arguments* held) { device_.release(held->data); };
    const std::unique_ptr<const Arguments, decltype(release)> owner(&arguments, release);
    device_.clear(arguments.data, size);
    double best = std::numeric_limits<double>::infinity();
    for (int repeat = 0; repeat < 4; ++repeat) {
      device_.wait();
      const Stopwatch stopwatch;
      module_->kernel(kernel).launch({.groups = groups_,
                                      .lanes = lanes_,
                                      .group_cost = 1e9,
                                      .arguments = &arguments,
                                      .argument_bytes = sizeof arguments});
      device_.wait();
      best = std::min(best, stopwatch.seconds());
    }
    return best;
  }

  runtime::Device& device_;
  runtime::DeviceLimits limits_;
  int scalar_bytes_;
  int lanes_;
  int groups_;
  std::unique_ptr<runtime::Module> module_;
};

}  // namespace

Peaks measure_peaks(Backend& backend, runtime::Precision precision) {
  Probe probe(backend, precision);
  return {probe.flops(), probe.bytes()};
}

}  // namespace dgcc::api

#include "runtime/solver/jump_watch.h"

#include <algorithm>

namespace dgcc::runtime {
namespace {

/// A jump across a face is a true one from this share of the sensor's extent. A compact source
/// leaves more than initial data that are as smooth.
constexpr double true_share(bool at_start) { return at_start ? 0.02 : 0.05; }
/// It is forgotten when the solution has so far outgrown it.
constexpr double forgotten_share = 0.01;

}  // namespace

JumpWatch::JumpWatch(const LawSummary& law)
    : is_needed_(law.is_linear && law.detector == kernels::Detector::Auto),
      peaks_(law.sensors),
      jumps_(law.sensors) {}

void JumpWatch::observe(const Readings& readings, const Scales& given, double steps_ahead) {
  if (!is_needed_) return;
  const Scales& scales = readings.scales;
  for (std::size_t s = 0; s < peaks_.size(); ++s) {
    const double high = scales.sensor_highs[s];
    const double low = scales.sensor_lows[s];
    const double unit = scales.sensor_units[s];
    const bool is_driven = unit > std::max(high, -low);
    const double peak = std::max({peaks_[s], high - low, unit / (is_driven ? 2 : 20)});
    const double expected = peak + (peak - peaks_[s]) * steps_ahead;
    const double jump = readings.sensor_jumps[s] * given.sensor_units[s];
    if (jump > true_share(steps_ahead == 0) * expected) jumps_[s] = std::max(jumps_[s], jump);
    const double entered = readings.boundary_jumps[s];
    if (entered > true_share(true) * peak) jumps_[s] = std::max(jumps_[s], entered);
    peaks_[s] = peak;
  }
}

bool JumpWatch::has_jumps() const {
  for (std::size_t s = 0; s < peaks_.size(); ++s) {
    if (jumps_[s] > forgotten_share * peaks_[s]) return true;
  }
  return !is_needed_;
}

std::vector<double> JumpWatch::memory() const {
  std::vector<double> values = peaks_;
  values.insert(values.end(), jumps_.begin(), jumps_.end());
  return values;
}

void JumpWatch::recall(std::span<const double> memory) {
  std::ranges::copy(memory.first(peaks_.size()), peaks_.begin());
  std::ranges::copy(memory.last(jumps_.size()), jumps_.begin());
}

}  // namespace dgcc::runtime

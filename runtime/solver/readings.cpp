#include "runtime/solver/readings.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace dgcc::runtime {

std::vector<double> Scales::flattened() const {
  std::vector<double> values = sizes;
  values.insert(values.end(), sensor_highs.begin(), sensor_highs.end());
  values.insert(values.end(), sensor_lows.begin(), sensor_lows.end());
  return values;
}

Scales Scales::from(std::span<const double> flattened, int components) {
  const auto highs = flattened.begin() + components;
  const auto lows = highs + (flattened.end() - highs) / 2;
  return {{flattened.begin(), highs}, {highs, lows}, {lows, flattened.end()}};
}

Readings reduce_results(std::span<const kernels::Word> words, const kernels::ResultLayout& layout,
                        int stop, Communicator& communicator) {
  std::vector<double> values;
  for (const kernels::Word word : words) {
    values.push_back(word == 0 ? -std::numeric_limits<double>::infinity()
                               : std::bit_cast<double>(kernels::plain_bits(word)));
  }
  const kernels::Word failure = words[layout.failure];
  values[layout.failure] = static_cast<double>(kernels::Failure::precedence(failure));
  values.push_back(stop);
  communicator.maximum(values);

  const auto at_least_zero = [&](int slot) { return std::max(values[slot], 0.0); };
  const auto finite = [&](int slot) { return std::isfinite(values[slot]) ? values[slot] : 0; };
  Readings readings{.failure = kernels::Failure::kind_of(static_cast<int>(values[layout.failure])),
                    .local_failure = failure,
                    .spectral_radius = at_least_zero(layout.rate),
                    .viscosity = at_least_zero(layout.viscosity),
                    .stop = static_cast<int>(values.back())};
  const double speed = at_least_zero(layout.speed);
  for (int c = 0; c < layout.sizes - layout.errors; ++c) {
    // A flux over a speed has its component's units, so momentum has a size in a gas at rest.
    const double carried = speed > 0 ? finite(layout.flux_sizes + c) / speed : 0;
    readings.errors.push_back(at_least_zero(layout.errors + c));
    readings.scales.sizes.push_back(std::max(at_least_zero(layout.sizes + c), carried / 1000));
  }
  for (int sensor = 0; sensor < layout.entries - layout.sensor_lows; ++sensor) {
    readings.scales.sensor_highs.push_back(finite(layout.sensor_highs + sensor));
    readings.scales.sensor_lows.push_back(-finite(layout.sensor_lows + sensor));
  }
  return readings;
}

}  // namespace dgcc::runtime

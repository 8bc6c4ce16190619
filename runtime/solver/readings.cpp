#include "runtime/solver/readings.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace dgcc::runtime {

std::vector<double> Scales::flattened() const {
  std::vector<double> values = sizes;
  for (const auto* part : {&sensor_highs, &sensor_lows, &sensor_units}) {
    values.insert(values.end(), part->begin(), part->end());
  }
  values.push_back(has_jumps ? 1 : 0);
  return values;
}

Scales Scales::from(std::span<const double> flattened, int components) {
  const auto sensors = (std::ssize(flattened) - components) / 3;
  const auto part = [&](int number) {
    const auto first = flattened.begin() + components + number * sensors;
    return std::vector<double>(first, first + sensors);
  };
  return {{flattened.begin(), flattened.begin() + components},
          part(0),
          part(1),
          part(2),
          flattened.back() != 0};
}

Readings reduce_results(std::span<const kernels::Word> words, const LawSummary& law, int stop,
                        Communicator& communicator) {
  const kernels::ResultLayout layout(static_cast<int>(law.state_columns.size()), law.sensors);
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
  Readings readings{
      .failure = kernels::Failure::kind_of(static_cast<int>(values[layout.failure])),
      .local_failure = failure,
      .spectral_radius = at_least_zero(layout.rate) + at_least_zero(layout.diffusive_rate),
      .diffusive_radius = at_least_zero(layout.diffusive_rate),
      .viscosity = at_least_zero(layout.viscosity),
      .stop = static_cast<int>(values.back())};
  const double speed = readings.speed = at_least_zero(layout.speed);
  // A flux over a speed has its component's units, so momentum has a size in a gas at rest.
  const auto carried = [&](int c) { return speed > 0 ? finite(layout.flux_sizes + c) / speed : 0; };
  Scales& scales = readings.scales;
  for (int c = 0; c < layout.sizes - layout.errors; ++c) {
    readings.errors.push_back(at_least_zero(layout.errors + c));
    readings.carried.push_back(carried(c));
    scales.sizes.push_back(std::max(at_least_zero(layout.sizes + c), carried(c) / 1000));
  }
  for (int sensor = 0; sensor < law.sensors; ++sensor) {
    const double high = finite(layout.sensor_highs + sensor);
    const double low = -finite(layout.sensor_lows + sensor);
    const int driven = law.driven_sensors[sensor];
    scales.sensor_highs.push_back(high);
    scales.sensor_lows.push_back(low);
    scales.sensor_units.push_back(
        std::max({std::abs(high), std::abs(low), driven >= 0 ? carried(driven) : 0}));
    readings.sensor_jumps.push_back(at_least_zero(layout.sensor_jumps + sensor));
    readings.boundary_jumps.push_back(at_least_zero(layout.boundary_jumps + sensor));
  }
  return readings;
}

}  // namespace dgcc::runtime

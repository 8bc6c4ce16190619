#include "runtime/solver/stage_choice.h"

#include <algorithm>

#include "runtime/solver/chebyshev.h"

namespace dgcc::runtime {
namespace {

/// A smaller saving does not make up for the lower order.
constexpr double least_saving = 1.25;
constexpr double longest_wait = 256;

double wave_radius(const Readings& readings) {
  return std::max(readings.spectral_radius - readings.diffusive_radius, 0.0);
}

}  // namespace

/// A step's round-off grows with its stages.
int StageChoice::most_stages() const { return precision_ == Precision::Double ? 256 : 16; }

bool StageChoice::can_meet(double tolerance) const {
  return tolerance >= (precision_ == Precision::Double ? 1e-9 : default_tolerance);
}

/// A diffusivity that has been growing goes on doing so, in a step that may be twice as long.
double StageChoice::expected_radius(const Readings& present) const {
  return present.spectral_radius * (1.05 + 2 * radius_rise_);
}

double StageChoice::longest_step(const Readings& present) const {
  return std::min(Chebyshev::reach(most_stages()) / expected_radius(present),
                  Chebyshev::wave_reach / wave_radius(present));
}

int StageChoice::stages_for(const Readings& present, double dt) const {
  return std::min(Chebyshev::stages_for(dt * expected_radius(present) * (1 - 1e-9)), most_stages());
}

double StageChoice::thrifty_step(const Readings& present, double dt) const {
  const int stages = stages_for(present, dt);
  if (stages == Chebyshev::least_stages) return dt;
  const double shorter = Chebyshev::reach(stages - 1) / expected_radius(present);
  return (stages - 1) / shorter < stages / dt ? shorter : dt;
}

bool StageChoice::pays(const Readings& present, double dt, double pair_cost) const {
  if (present.diffusive_radius <= wave_radius(present)) return false;
  const double step = thrifty_step(present, dt);
  return least_saving * stages_for(present, step) / step <= pair_cost;
}

void StageChoice::give_up() {
  is_in_use_ = false;
  steps_to_wait_ = patience_ = std::min(2 * patience_ + 4, longest_wait);
}

void StageChoice::observe(const Readings& present, const Readings& outcome) {
  if (is_in_use_) patience_ *= 0.9;
  steps_to_wait_ = std::max(steps_to_wait_ - 1, 0.0);
  const double rise = outcome.spectral_radius / present.spectral_radius - 1;
  radius_rise_ = rise > 0 ? std::min(rise, 0.5) : 0;
}

std::vector<double> StageChoice::memory() const {
  return {is_in_use_ ? 1.0 : 0.0, steps_to_wait_, patience_, radius_rise_};
}

void StageChoice::recall(std::span<const double> memory) {
  is_in_use_ = memory[0] != 0;
  steps_to_wait_ = memory[1];
  patience_ = memory[2];
  radius_rise_ = memory[3];
}

}  // namespace dgcc::runtime

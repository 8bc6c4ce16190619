#include "runtime/solver/step_control.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace dgcc::runtime {
namespace {

constexpr double stability_margin = 0.95;
/// Steps aim at this share of the tolerance, as a shock's error varies from one to the next.
constexpr double error_target = 0.3;

/// The default once a run has had viscosity. A shock's error in space is larger than this, and the
/// step is then set by stability; but nothing else tells how fast a source acts.
constexpr double tolerance_with_shocks(bool has_source) { return has_source ? 2e-3 : 5e-2; }

}  // namespace

std::vector<double> StepControl::memory() const {
  return {wanted_,          last_error_, stalled_steps_, growth_.age,
          growth_.exponent, ceiling_,    ceiling_rise_};
}

void StepControl::recall(std::span<const double> memory) {
  recall_step(memory);
  growth_ = {memory[3], memory[4]};
  ceiling_ = memory[5];
  ceiling_rise_ = memory[6];
}

void StepControl::recall_step(std::span<const double> memory) {
  if (memory.size() < 3) return;
  wanted_ = memory[0];
  last_error_ = memory[1];
  stalled_steps_ = memory[2];
}

void StepControl::forget() {
  wanted_ = last_error_ = stalled_steps_ = ceiling_ = ceiling_rise_ = 0;
  growth_ = {};
}

double StepControl::longest_step(const Readings& present, double until) const {
  double longest =
      stability_margin * scheme_of(controls_.integrator).stability_radius / present.spectral_radius;
  const double span = controls_.end > 0                   ? controls_.end
                      : std::isfinite(until) && until > 0 ? until
                                                          : 1;
  // The error estimate cannot see data that changes between its stages, and where waves are slow
  // nothing else keeps a step from jumping over it.
  const bool is_still = longest > 100 * span;
  if (law_.source_depends_on_time) longest = std::min(longest, span / 256);
  if (law_.faces_depend_on_time) longest = std::min(longest, span / 32);
  if (is_still && (law_.source_depends_on_time || law_.faces_depend_on_time)) longest = span / 1024;
  return std::isfinite(longest) ? longest : span / 16;
}

double StepControl::propose(const Readings& present, double t, double until) {
  const double remaining = until - t;
  remaining_ = remaining;
  longest_ = longest_step(present, until);
  // Initial jumps change fastest at first, so the first step is a careful one.
  dt_ = wanted_ > 0 ? std::min(wanted_, longest_) : longest_ / 8;
  was_cut_short_ = 2 * dt_ > remaining;
  if (was_cut_short_) dt_ = dt_ * (1 + 1e-9) >= remaining ? remaining : remaining / 2;
  return dt_;
}

/// Where a source sets the step, that grows until the solution trembles by the tolerance. So for
/// a run that waits for a steady state, the tolerance falls with the residual.
double StepControl::share_of_tolerance() const {
  const bool can_settle = !law_.source_depends_on_time && !law_.faces_depend_on_time;
  if (!law_.measuring.stops_at_residual || !law_.has_source || !can_settle) return 1;
  return std::min(100 * residual_, 1.0);
}

double StepControl::error_ratio(const Readings& present, const Readings& outcome, bool is_rough) {
  const double round_off = precision_ == Precision::Double ? std::numeric_limits<double>::epsilon()
                                                           : std::numeric_limits<float>::epsilon();
  const double tolerance =
      std::max(controls_.tolerance.value_or(is_rough ? tolerance_with_shocks(law_.has_source)
                                                     : default_tolerance) *
                   share_of_tolerance(),
               4 * round_off);
  const std::vector<double> sizes = growth_.sizes_for(present, outcome, dt_, remaining_);
  double ratio = 0;
  for (std::size_t c = 0; c < outcome.errors.size(); ++c) {
    const double before = present.scales.sizes[c];
    const double after = outcome.scales.sizes[c];
    // One that is switched on within a step has the same relative error at any step size.
    const bool is_born = before <= after / 1000 && dt_ <= longest_ * 1e-6;
    if (is_born || std::max(before, after) == 0) continue;
    ratio = std::max(ratio, outcome.errors[c] / (tolerance * sizes[c]));
  }
  return ratio;
}

bool StepControl::judge(const Readings& present, const Readings& outcome, bool had_viscosity) {
  if (outcome.failure != kernels::Failure::None || !std::isfinite(outcome.spectral_radius)) {
    wanted_ = dt_ / (outcome.failure == kernels::Failure::NegativeMean ? 2 : 4);
    ceiling_ = 0.7 * dt_;
    ceiling_rise_ = 0;
    return false;
  }
  const double order = scheme_of(controls_.integrator).error_order;
  const double error = std::max(
      error_ratio(present, outcome, had_viscosity || outcome.viscosity > 0) / error_target, 1e-4);
  if (error * error_target > 1) {
    wanted_ = dt_ * std::max(std::pow(error, -1 / order), 0.1);
    return false;
  }
  growth_.accept();
  // A PI controller, with the smooth limiter of Söderlind and Wang (2006).
  const double factor =
      std::pow(error, -0.6 / order) * std::pow(last_error_ > 0 ? last_error_ : error, 0.2 / order);
  const double next = dt_ * (1 + std::atan(factor - 1));
  wanted_ = was_cut_short_ && factor > 1 ? std::max(next, wanted_) : next;
  // No estimate foresees an inadmissible state, so a step that met one is approached slowly.
  ceiling_rise_ += 0.002;
  ceiling_ = ceiling_ < longest_ ? ceiling_ * (1 + ceiling_rise_) : 0;
  if (ceiling_ > 0) wanted_ = std::min(wanted_, ceiling_);
  last_error_ = error;
  return true;
}

bool StepControl::has_collapsed(const Readings& present, double t, std::int64_t steps,
                                bool has_just_failed) {
  const double longest = longest_step(present, std::numeric_limits<double>::infinity());
  const double step = wanted_ > 0 ? std::min(wanted_, longest) : longest;
  const double usual = std::min({longest, longest_, controls_.end > 0 ? controls_.end : longest});
  if (!(step > 1e-14 * std::max(std::abs(t), usual))) return true;
  // Steps far shorter than the run has been used to, which show no sign of recovering.
  const bool is_stalled =
      step * static_cast<double>(steps) < 1e-4 * t && steps > 0 && controls_.end - t > 1e7 * step;
  // Or a state that keeps leaving the admissible ones, at steps that should be safe by far.
  const bool is_stuck =
      (has_just_failed || ceiling_ > 0) && step < longest / 100 && controls_.end - t > 1e6 * step;
  stalled_steps_ = std::max(stalled_steps_ + (is_stalled || is_stuck ? 1 : -0.1), 0.0);
  return stalled_steps_ > 500;
}

}  // namespace dgcc::runtime

#include "runtime/solver/step_control.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

namespace dgcc::runtime {
namespace {

constexpr double stability_margin = 0.95;
/// Steps aim at this share of the tolerance, as a shock's error varies from one to the next.
constexpr double error_target = 0.3;

/// The default once a run has had viscosity. A shock's error in space is larger than this, and the
/// step is then set by stability; but nothing else tells how fast a source acts.
constexpr double tolerance_with_shocks(bool has_source) { return has_source ? 2e-3 : 5e-2; }

/// A pair goes on from a better result than the one whose error it estimates, and a Chebyshev step
/// does not. With this for each step, the sum of their errors is proportional to `tolerance` too.
double for_second_order(double tolerance) {
  return tolerance * std::sqrt(std::min(tolerance, 1.0));
}

/// The first Chebyshev step, in the pair's.
constexpr double first_trial = 2;

}  // namespace

std::vector<double> StepControl::memory() const {
  std::vector<double> all{wanted_,          last_error_, stalled_steps_, growth_.age,
                          growth_.exponent, ceiling_,    ceiling_rise_};
  all.insert(all.end(), peak_sizes_.begin(), peak_sizes_.end());
  if (controls_.needs_chebyshev()) std::ranges::copy(choice_.memory(), std::back_inserter(all));
  return all;
}

void StepControl::recall(std::span<const double> memory) {
  recall_step(memory);
  growth_ = {memory[3], memory[4]};
  ceiling_ = memory[5];
  ceiling_rise_ = memory[6];
  memory = memory.subspan(7);
  std::ranges::copy(memory.first(peak_sizes_.size()), peak_sizes_.begin());
  if (controls_.needs_chebyshev()) choice_.recall(memory.subspan(peak_sizes_.size()));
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
  choice_ = StageChoice(precision_);
  std::ranges::fill(peak_sizes_, 0);
}

/// The pair's.
double StepControl::stable_step(const Readings& present) const {
  return stability_margin * scheme_of(controls_.integrator).stability_radius /
         present.spectral_radius;
}

double StepControl::longest_step(const Readings& present, double stable, double until) const {
  double longest = stable;
  const double span = controls_.end > 0                   ? controls_.end
                      : std::isfinite(until) && until > 0 ? until
                                                          : 1;
  // The error estimate cannot see data that changes between its stages, and where waves are slow
  // nothing else keeps a step from jumping over it.
  const bool is_still = stable_step(present) > 100 * span;
  if (law_.source_depends_on_time) longest = std::min(longest, span / 256);
  if (law_.faces_depend_on_time) longest = std::min(longest, span / 32);
  if (is_still && (law_.source_depends_on_time || law_.faces_depend_on_time)) longest = span / 1024;
  return std::isfinite(longest) ? longest : span / 16;
}

double StepControl::round_off() const {
  return precision_ == Precision::Double ? std::numeric_limits<double>::epsilon()
                                         : std::numeric_limits<float>::epsilon();
}

/// Only a Chebyshev step's own error tells how long it may be. So one is tried whenever stability
/// holds the pair back, and they go on for as long as they pay.
bool StepControl::prefers_chebyshev(const Readings& present, double until) {
  if (!controls_.may_stabilise) return controls_.integrator == Integrator::Rkc;
  const double pair_step = stable_step(present);
  const double pair_cost =
      static_cast<double>(scheme_of(controls_.integrator).rows.size()) / pair_step;
  const double longest = longest_step(present, choice_.longest_step(present), until);
  const bool is_exact_enough = choice_.can_meet(controls_.tolerance.value_or(default_tolerance));
  const auto pays = [&](double dt) {
    return is_exact_enough && choice_.pays(present, std::min(dt, longest), pair_cost);
  };
  if (choice_.is_in_use()) {
    if (pays(wanted_)) return true;
    choice_.give_up();
    // The pair has an error of its own, and had been at its limit.
    wanted_ = ceiling_ > 0 ? std::min(pair_step, ceiling_) : pair_step;
  } else {
    const double trial = std::min(first_trial * pair_step, remaining_);
    if (!choice_.may_be_tried() || wanted_ < pair_step || !pays(trial)) return false;
    choice_.take_up();
    wanted_ = trial;
  }
  last_error_ = 0;
  return choice_.is_in_use();
}

double StepControl::propose(const Readings& present, double t, double until) {
  const double remaining = until - t;
  remaining_ = remaining;
  const bool is_chebyshev = prefers_chebyshev(present, until);
  const double for_pair = longest_step(present, stable_step(present), until);
  longest_ = is_chebyshev ? longest_step(present, choice_.longest_step(present), until) : for_pair;
  // Initial jumps change fastest at first, so the first step is a careful one.
  dt_ = untrimmed_ = wanted_ > 0 ? std::min(wanted_, longest_) : for_pair / 8;
  if (is_chebyshev) dt_ = choice_.thrifty_step(present, dt_);
  was_cut_short_ = 2 * dt_ > remaining;
  if (was_cut_short_) dt_ = dt_ * (1 + 1e-9) >= remaining ? remaining : remaining / 2;
  stages_ = is_chebyshev ? choice_.stages_for(present, dt_) : 0;
  return dt_;
}

/// Where a source sets the step, that grows until the solution trembles by the tolerance. So for
/// a run that waits for a steady state, the tolerance falls with the residual.
double StepControl::share_of_tolerance() const {
  const bool can_settle = !law_.source_depends_on_time && !law_.faces_depend_on_time;
  if (!law_.measuring.stops_at_residual || !law_.has_source || !can_settle) return 1;
  return std::min(100 * residual_, 1.0);
}

double StepControl::tolerance_for(const Readings& outcome, bool had_viscosity) const {
  const bool is_rough = had_viscosity || outcome.viscosity > 0;
  if (stages_ == 0) {
    const double usual = is_rough ? tolerance_with_shocks(law_.has_source) : default_tolerance;
    return std::max(controls_.tolerance.value_or(usual) * share_of_tolerance(), 4 * round_off());
  }
  // Stability does not bound these steps, so a shock eases their tolerance only while it lasts.
  const double given = controls_.tolerance.value_or(default_tolerance);
  const bool is_eased = outcome.viscosity > 0 && !controls_.tolerance;
  return std::max((is_eased ? given : for_second_order(given)) * share_of_tolerance(),
                  StageChoice::noise_in_digits(stages_) * round_off() / error_target);
}

/// A solution that dies out would else be followed with care into underflow, where all is error.
/// A stiff source does that in no time, so its traces count only where no waves have to be
/// followed.
double StepControl::least_share_of_peak(const Readings& present) const {
  if (!law_.has_stiff_source) return round_off() * round_off();
  const double span = controls_.end > 0 ? controls_.end : std::numeric_limits<double>::infinity();
  return 16 * stable_step(present) < span ? 1e-3 : 1e-10;
}

double StepControl::error_ratio(const Readings& present, const Readings& outcome,
                                double tolerance) {
  std::vector<double> sizes = growth_.sizes_for(present, outcome, dt_, remaining_);
  for (std::size_t c = 0; c < peak_sizes_.size(); ++c) {
    peak_sizes_[c] = std::max(peak_sizes_[c], present.scales.sizes[c]);
    sizes[c] = std::max(sizes[c], least_share_of_peak(present) * peak_sizes_[c]);
  }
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
  const double order = scheme_of(stages_ > 0 ? Integrator::Rkc : controls_.integrator).error_order;
  const double error = std::max(
      error_ratio(present, outcome, tolerance_for(outcome, had_viscosity)) / error_target, 1e-4);
  if (error * error_target > 1) {
    wanted_ = dt_ * std::max(std::pow(error, -1 / order), 0.1);
    return false;
  }
  growth_.accept();
  choice_.observe(present, outcome);
  // A PI controller, with the smooth limiter of Söderlind and Wang (2006).
  const double factor =
      std::pow(error, -0.6 / order) * std::pow(last_error_ > 0 ? last_error_ : error, 0.2 / order);
  // A step that was trimmed to its stages could else never grow past them.
  const double base = factor > 1 && !was_cut_short_ ? untrimmed_ : dt_;
  const double next = base * (1 + std::atan(factor - 1));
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
  const double longest =
      longest_step(present, stable_step(present), std::numeric_limits<double>::infinity());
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
  // A solve that keeps failing soon does so again, and then tells the cause.
  return stalled_steps_ > (law_.has_stiff_source && !has_just_failed ? 600 : 500);
}

}  // namespace dgcc::runtime

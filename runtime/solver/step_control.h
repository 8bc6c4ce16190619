#pragma once

#include <cstdint>
#include <vector>

#include "runtime/solver/growth.h"
#include "runtime/solver/readings.h"
#include "runtime/solver/runge_kutta.h"
#include "runtime/solver/stage_choice.h"

namespace dgcc::runtime {

/// Chooses step sizes: the smaller of what stability and the error estimate allow.
class StepControl {
 public:
  StepControl(const LawSummary& law, const Controls& controls, Precision precision)
      : law_(law),
        controls_(controls),
        precision_(precision),
        choice_(precision),
        peak_sizes_(law.diffusing > 0 || law.has_stiff_source ? law.state_columns.size() : 0) {}

  /// The step to try from a state with these readings; `until` may be infinite.
  double propose(const Readings& present, double t, double until);
  /// Of the proposed step; 0 if it is the pair's.
  int chebyshev_stages() const { return stages_; }
  /// Takes in the proposed step's outcome, and tells whether to accept it.
  bool judge(const Readings& present, const Readings& outcome, bool had_viscosity);
  /// Whether going on from `t`, after so many steps, is hopeless.
  bool has_collapsed(const Readings& present, double t, std::int64_t steps, bool has_just_failed);
  double last_proposal() const { return dt_; }
  /// Of the present state.
  void set_residual(double residual) { residual_ = residual; }

  /// All that the next proposals depend on.
  std::vector<double> memory() const;
  void recall(std::span<const double> memory);
  /// The part that the memory of every release begins with.
  void recall_step(std::span<const double> memory);
  void forget();

 private:
  double stable_step(const Readings& present) const;
  double longest_step(const Readings& present, double stable, double until) const;
  bool prefers_chebyshev(const Readings& present, double until);
  double round_off() const;
  double tolerance_for(const Readings& outcome, bool had_viscosity) const;
  double share_of_tolerance() const;
  double least_share_of_peak(const Readings& present) const;
  double error_ratio(const Readings& present, const Readings& outcome, double tolerance);

  const LawSummary& law_;
  const Controls& controls_;
  Precision precision_;
  StageChoice choice_;
  std::vector<double> peak_sizes_;  ///< [component] so far, with diffusion or a stiff source.
  double wanted_ = 0;               ///< By the error estimate; 0 before the first step.
  double last_error_ = 0;           ///< Of the last accepted step, over its target.
  double stalled_steps_ = 0;
  double ceiling_ = 0;  ///< On the step, after a failure; 0 for none.
  double ceiling_rise_ = 0;
  Growth growth_;
  double residual_ = 1;
  double remaining_ = 0;
  double dt_ = 0;
  double longest_ = 0;
  double untrimmed_ = 0;  ///< The step before it was shortened to save a stage.
  int stages_ = 0;
  bool was_cut_short_ = false;
};

}  // namespace dgcc::runtime

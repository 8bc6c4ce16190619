#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "runtime/solver/adapting/adapter.h"
#include "runtime/solver/adapting/recycling_device.h"
#include "runtime/solver/evaluator.h"
#include "runtime/solver/jump_watch.h"
#include "runtime/solver/runge_kutta.h"
#include "runtime/solver/statistics.h"
#include "runtime/solver/step_control.h"
#include "runtime/solver/survey.h"

namespace dgcc::runtime {

/// Returns whether the units have changed.
bool fit_units(SolverParts& parts, std::span<const double> sizes = {});

/// What stands behind a Solver. All here is in the user's units; `spatial` and `fields` count in
/// `parts.units`.
struct SolverState {
  std::unique_ptr<RecyclingDevice> recycler;  ///< Only under `adapt`.
  SolverParts parts;
  CellLayout layout{parts};
  SpatialOperator spatial{layout, RungeKutta::fields_for(parts.controls)};
  RungeKutta fields{spatial, parts.controls};
  StepControl control{parts.law, parts.controls, parts.plan.precision};
  JumpWatch watch{parts.law};
  EvaluationSpace evaluation_space{parts};
  std::optional<Survey> survey;
  std::optional<Statistics> statistics;
  std::optional<Adapter> adapter;
  Census census;
  Progress progress;
  Readings present;    ///< Of the state that `fields` holds.
  Scales scales_used;  ///< What the detector was given for that state.
  bool has_started = false;
  int stop = 0;

  /// One that adapts has no cells until it starts.
  explicit SolverState(SolverParts given);
  /// After `parts.mesh` has changed. The fields and the statistics are then empty.
  void follow_mesh();

  Evaluator evaluator(Exact exact = Exact::Included);
  void begin(const Scales& scales);
  /// Puts nodal values into the field, in units that suit them.
  void hold(std::span<const double> values);
  /// Changes the units if the state has outgrown them, as one that starts from nothing does.
  void keep_in_range();
  void record();
  std::vector<double> memory(const Scales& scales) const;
  /// Continues to the same bits from this release's memory for this law, and closely from another.
  void recall(std::span<const double> values);
  /// Finds the state's viscosity and rate. A failure waits in `present` for the next step.
  void evaluate(Scales scales);
  /// The same between steps, where a request to stop has to outlast it.
  void evaluate_again(const Scales& scales);
  void count_evaluations(std::int64_t count);
  /// Looks for jumps that no step has brought.
  void watch_present(bool had_viscosity = false);
  /// Limits the state that `put` leaves in the field.
  Readings limit(const Scales& scales, const std::function<void()>& put);
  /// Does that, and begins a run with it.
  void start(double t, const std::function<void()>& put);
  /// Of the state, with any stiff source. It lasts until the next attempt.
  DeviceAddress whole_rate();
  /// A Chebyshev step counts as the pair's steps that cost as much.
  std::int64_t steps_of_work() const;
  /// One attempt. Returns its readings, or nothing if it was accepted.
  std::optional<Readings> attempt(double until);

 private:
  void start_measuring();
  Scales no_scales() const;
  Readings finish(int stop_here);
  void adopt(Readings readings, const Scales& given);
  /// The detector needs the solution's scales, which only an evaluation measures.
  void evaluate_afresh(bool had_viscosity);
};

}  // namespace dgcc::runtime

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "api/library/law_setup.h"
#include "dsl/evaluate.h"
#include "runtime/output/checkpoint.h"

namespace dgcc::api {

/// Works out the monitors and `stop` as a solve goes on, and keeps their rows. What takes the
/// solver is collective.
class Monitors {
 public:
  /// Both outlive it.
  Monitors(const LawSetup& setup, runtime::MonitorRecord& record);

  /// For a state that no step has brought. The record's rows stay, under the program's columns.
  void begin(runtime::Solver& solver);
  /// After a param or a setting has changed.
  void refresh(runtime::Solver& solver);
  /// The time that a step from `t` may not pass, so that it lands on the next row's.
  double limit(double t, double until) const;
  /// Gives a warning, once, if the run has stalled.
  std::optional<Diagnostic> after_step(runtime::Solver& solver, double before);

  bool stop_holds() const { return stop_holds_; }
  /// A row for the present time, whether or not one is due; empty without monitors.
  std::vector<double> present_row(runtime::Solver& solver);
  /// Empty without monitors.
  std::span<const double> last_row() const;

 private:
  const dsl::Measuring& measuring() const { return setup_.lowered.law.measuring; }
  dsl::PointValues survey(runtime::Solver& solver, bool for_row);
  std::vector<double> row_from(const dsl::PointValues& inputs) const;
  std::optional<Diagnostic> judge_residual(const runtime::Solver& solver, double residual);

  const LawSetup& setup_;
  runtime::MonitorRecord& record_;
  std::vector<std::string> columns_;
  dsl::Evaluator values_;
  std::optional<dsl::Evaluator> stop_;
  dsl::Inputs stop_reads_ = 0;
  double domain_size_ = 0;
  bool stop_holds_ = false;
  bool has_warned_ = false;
};

}  // namespace dgcc::api

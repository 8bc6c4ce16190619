#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/library/short_steps.h"

namespace dgcc::api {

/// What a watch has counted of a run. A checkpoint keeps it.
struct Tally {
  std::int64_t looks = 0;
  std::int64_t looked_at_step = 0;
  double looked_at_time = 0;
  /// Sums over the steps since their pace was last judged.
  double paced_steps = 0, taken = 0, shares_of_stable = 0;
  double watched_time = 0;
  /// The time in which most cells were treated, and over it the integrals of their shares.
  double rough_time = 0, viscous = 0, limited = 0;
};

/// Gathers the warnings about a solve: what `check` finds, and what shows in the solution. It looks
/// at that after ever more steps, changes nothing, and finds the same on any number of ranks.
class Watch {
 public:
  /// Both outlive the watch.
  Watch(const LawSetup& setup, runtime::Communicator& ranks) : setup_(setup), ranks_(ranks) {}

  /// After a param or a setting has changed.
  void forget_law();
  /// Forgets the run so far, and takes up what `saved` gave, if anything.
  void begin(const runtime::Progress& progress, const std::string& saved = "");
  std::string saved() const;

  void before_step(runtime::Solver& solver);
  /// Collective. `until` is the time that the step might not pass.
  void after_step(runtime::Solver& solver, const runtime::StepReport& step, double until);
  /// Collective. A last look, for a run that stops before its end.
  void look(const runtime::Solver& solver);
  /// A warning about the run that comes from elsewhere. A checkpoint does not keep it.
  void add(const Diagnostic& warning) { during_.append({warning}); }

  /// What is known before the run.
  std::vector<Diagnostic> foreseen();
  /// What only the run has shown, since `noticed_count` was `first`.
  std::vector<Diagnostic> noticed(std::size_t first = 0);
  std::size_t noticed_count() const { return during_.entries().size(); }
  /// What holds of the run as a whole, so far.
  std::vector<Diagnostic> verdicts() const;
  std::vector<Diagnostic> all();

 private:
  const dsl::Probe& probe();
  const ThinCells& thin_cells();
  const dsl::Findings& findings_before();
  StateReader reader(const runtime::Solver& solver) const;
  std::size_t affordable_points(const runtime::Solver& solver, std::size_t least) const;
  std::vector<dsl::PointValues> at_some_centres(const runtime::Solver& solver,
                                                std::size_t least) const;
  void look_at_memory(const runtime::Solver& solver);
  void look_at_boundaries(const runtime::Solver& solver);
  void look_at_diffusion(const runtime::Solver& solver);
  void judge_round_off(const runtime::Progress& progress);
  void judge_pace(const runtime::Solver& solver);
  void count_treated_cells(const runtime::Solver& solver);

  const LawSetup& setup_;
  runtime::Communicator& ranks_;
  std::unique_ptr<dsl::Probe> probe_;
  std::optional<ThinCells> thin_cells_;
  std::optional<dsl::Findings> before_;
  dsl::Findings during_;
  Tally tally_;
  bool is_due_ = false;
};

}  // namespace dgcc::api

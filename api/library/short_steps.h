// Finds what makes the time step far shorter than the waves in most cells need.
#pragma once

#include <functional>
#include <vector>

#include "api/library/law_setup.h"
#include "dsl/check/findings.h"
#include "dsl/check/probe.h"

namespace dgcc::api {

/// A step is far shorter than another from this factor on.
constexpr double far_shorter = 5;

/// The state, the position and the time at points: of the initial data, or of a solution.
using StateReader =
    std::function<std::vector<dsl::PointValues>(const std::vector<runtime::CellPoint>&)>;

/// The few cells of a mesh that are much thinner than the rest.
struct ThinCells {
  explicit ThinCells(const runtime::Mesh& mesh);

  std::size_t count = 0;
  std::vector<int> thinnest;          ///< Some of them, the thinnest first.
  std::vector<double> times_thinner;  ///< For each of those, than the median cell.
  std::vector<int> others;            ///< Some of the rest, the thinnest among them.
};

/// Warns if the waves in the thin cells do set the step.
void warn_of_thin_cells(const LawSetup& setup, const dsl::Probe& probe, const ThinCells& thin,
                        const StateReader& read, dsl::Findings& findings);

/// Warns if the source reacts to the initial data so fast that it will set the step.
void foresee_fast_source(const LawSetup& setup, const dsl::Probe& probe, const ThinCells& thin,
                         const StateReader& read, dsl::Findings& findings);

/// The steps of a stretch of a run, on average.
struct Pace {
  double taken = 0;
  double for_waves = 0;  ///< What stability allows.
};

/// The step that waves need. Where they are slow, a run still takes a few steps.
double step_for_waves(const dsl::Settings& settings, double stable_step);
/// Whether the steps are far shorter than the waves need, and many.
bool is_slow(const dsl::Settings& settings, const Pace& pace);
/// Warns if the source, at one of `states`, is fast enough to be the cause of a slow pace.
void blame_source(const dsl::Probe& probe, const std::vector<dsl::PointValues>& states,
                  const Pace& pace, dsl::Findings& findings);

}  // namespace dgcc::api

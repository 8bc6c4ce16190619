#include "api/library/watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "api/library/check.h"
#include "api/library/mesh_points.h"
#include "api/library/saved_watch.h"
#include "dsl/check/diffusion.h"
#include "dsl/check/open_inflow.h"
#include "runtime/parallel/messages.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

constexpr std::int64_t least_steps_between_looks = 8;
constexpr double looks_by_time = 32;
/// Fewer steps say little of a run: its first ones are short, and its jumps are still sharp.
constexpr std::int64_t telling_steps = 32;
/// A wave that is slower than this share of the fastest may be an error of the solution.
constexpr double noticed_speed = 0.01;

}  // namespace

void Watch::forget_law() {
  probe_.reset();
  before_.reset();
}

void Watch::begin(const runtime::Progress& progress, const std::string& saved) {
  tally_ = {.looked_at_step = progress.steps, .looked_at_time = progress.t};
  during_ = {};
  restore_watch(saved, tally_, during_);
}

std::string Watch::saved() const { return save_watch(tally_, during_); }

const dsl::Probe& Watch::probe() {
  if (!probe_) probe_ = std::make_unique<dsl::Probe>(setup_.lowered.law);
  return *probe_;
}

const ThinCells& Watch::thin_cells() {
  if (!thin_cells_) thin_cells_.emplace(*setup_.request.mesh);
  return *thin_cells_;
}

const dsl::Findings& Watch::findings_before() {
  if (!before_) before_ = findings(setup_, probe(), thin_cells());
  return *before_;
}

void Watch::before_step(runtime::Solver& solver) {
  const runtime::Progress& progress = solver.progress();
  const std::int64_t steps = progress.steps + 1 - tally_.looked_at_step;
  const std::optional<double> end = setup_.lowered.settings.end;
  // A solver may be taken far past its end.
  const bool is_time =
      end && progress.t - tally_.looked_at_time >= std::max(*end, progress.t) / looks_by_time;
  is_due_ = steps >= std::max(least_steps_between_looks, tally_.looked_at_step / 4) ||
            (is_time && tally_.looks > 0);
  solver.watch_limiter(is_due_);
}

void Watch::after_step(runtime::Solver& solver, const runtime::StepReport& step, double until) {
  const runtime::Progress& progress = solver.progress();
  const double for_waves = step_for_waves(setup_.lowered.settings, step.stable_dt);
  ++tally_.paced_steps;
  tally_.taken += step.dt;
  // A step that lands on a frame's time is short for that reason.
  tally_.shares_of_stable += progress.t == until ? 1 : step.dt / for_waves;
  look_at_memory(solver);
  if (is_due_ || progress.t == setup_.lowered.settings.end) look(solver);
  if (!is_due_) return;
  judge_pace(solver);
  count_treated_cells(solver);
  ++tally_.looks;
  tally_.looked_at_step = progress.steps;
  tally_.looked_at_time = progress.t;
}

void Watch::look_at_memory(const runtime::Solver& solver) {
  if (!solver.census().is_short_of_memory || during_.has("memory")) return;
  during_.warn(
      "memory", setup_.lowered.law.adapt_place,
      fmt::format("by t = {:.6g}, with {} elements, there was no memory for more, so some "
                  "cells stay coarser than the solution needs; lower 'adapt' or the order, "
                  "narrow 'adapt.where', or run on more machines",
                  solver.progress().t, solver.census().cells));
}

/// Which points are read never depends on what was found, so that all ranks read the same.
StateReader Watch::reader(const runtime::Solver& solver) const {
  return [this, &solver](const std::vector<runtime::CellPoint>& points) {
    constexpr double unknown = -std::numeric_limits<double>::infinity();
    const int dim = solver.coarse_mesh().dim;
    const int width = dim + setup_.lowered.law.components;
    std::vector<runtime::CellPoint> own;
    std::vector<std::size_t> numbers;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::optional<runtime::CellPoint> found = solver.find(points[i]);
      if (!found) continue;
      own.push_back(*found);
      numbers.push_back(i);
    }
    const std::vector<double> rows = solver.evaluate(own);
    std::vector<double> all(points.size() * width, unknown);
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (int column = 0; column < width; ++column) {
        const double value = rows[i * (rows.size() / own.size()) + column];
        if (!std::isnan(value)) all[numbers[i] * width + column] = value;
      }
    }
    ranks_.maximum(all);
    std::vector<dsl::PointValues> states;
    for (auto row = all.begin(); row != all.end(); row += width) {
      states.push_back({.state = {row + dim, row + width}, .time = solver.progress().t});
      std::copy_n(row, dim, states.back().position.begin());
    }
    return states;
  };
}

/// So many cost the host little beside the steps since the last look.
std::size_t Watch::affordable_points(const runtime::Solver& solver, std::size_t least) const {
  constexpr double node_steps_for_a_point = 5e4;
  constexpr double most = 1000;
  const double node_steps = static_cast<double>(solver.census().cells) *
                            std::pow(solver.order() + 1, solver.coarse_mesh().dim) *
                            static_cast<double>(solver.progress().steps - tally_.looked_at_step);
  return std::max(least,
                  static_cast<std::size_t>(std::min(node_steps / node_steps_for_a_point, most)));
}

std::vector<dsl::PointValues> Watch::at_some_centres(const runtime::Solver& solver,
                                                     std::size_t least) const {
  const runtime::Mesh& mesh = solver.coarse_mesh();
  std::vector<runtime::CellPoint> points;
  for (const int cell : spread_cells(mesh, affordable_points(solver, least), tally_.looks)) {
    points.push_back(centre_of(mesh, cell));
  }
  return reader(solver)(points);
}

void Watch::look(const runtime::Solver& solver) {
  look_at_memory(solver);
  look_at_boundaries(solver);
  look_at_diffusion(solver);
  judge_round_off(solver.progress());
  // The cells stay as they are, and only the waves in them change.
  const bool is_cells_turn =
      std::has_single_bit(static_cast<std::uint64_t>(tally_.looks + 1)) || tally_.looks % 8 == 0;
  if (is_cells_turn && thin_cells().count > 0) {
    warn_of_thin_cells(setup_, probe(), thin_cells(), reader(solver), during_);
  }
}

void Watch::look_at_boundaries(const runtime::Solver& solver) {
  const dsl::Law& law = setup_.lowered.law;
  const std::vector<runtime::Side>& sides = solver.coarse_mesh().sides;
  const std::size_t affordable = affordable_points(solver, 0);
  std::vector<dsl::BoundaryPoint> faces;
  std::vector<runtime::CellPoint> points;
  for (const runtime::Side& side : sides) {
    if (!dsl::may_be_open(law, law.boundaries[side.condition])) continue;
    const std::size_t count =
        std::min(side.faces.size(), std::max<std::size_t>(8, affordable / sides.size()));
    for (SidePoint& point : side_points(solver.coarse_mesh(), side, count, tally_.looks)) {
      points.push_back(point.in_cell);
      faces.push_back(std::move(point.on_boundary));
    }
  }
  if (points.empty()) return;
  std::vector<dsl::PointValues> states = reader(solver)(points);
  for (std::size_t i = 0; i < faces.size(); ++i) {
    states[i].position = faces[i].position;
    states[i].normal = faces[i].normal;
    dsl::warn_of_open_inflow(probe(), faces[i], states[i], noticed_speed * solver.fastest_wave(),
                             during_);
  }
}

void Watch::look_at_diffusion(const runtime::Solver& solver) {
  const dsl::Law& law = setup_.lowered.law;
  if (!law.graph.depends_on(law.diffusion.flux, dsl::Input::State)) return;
  dsl::warn_of_backward_diffusion(probe(), at_some_centres(solver, 16), during_);
}

/// Steps that diffusion keeps short change a slow solution by a few last digits, which round alike.
void Watch::judge_round_off(const runtime::Progress& progress) {
  constexpr std::int64_t many_steps = 2000;
  constexpr std::int64_t many_stages = 12;
  const dsl::Diffusion& diffusion = setup_.lowered.law.diffusion;
  if (!diffusion.is_present() || setup_.request.precision != runtime::Precision::Single ||
      progress.steps < many_steps || progress.rhs_evals < many_stages * progress.steps) {
    return;
  }
  during_.warn("round-off", diffusion.place,
               fmt::format("in single precision this diffusion has needed over {} steps, whose "
                           "round-off may add up to 0.01% of the values, and more as they go on; "
                           "use double precision, which also takes far longer steps",
                           many_steps));
}

void Watch::judge_pace(const runtime::Solver& solver) {
  if (tally_.paced_steps < telling_steps) return;
  const Pace pace{tally_.taken / tally_.paced_steps, tally_.taken / tally_.shares_of_stable};
  tally_.paced_steps = tally_.taken = tally_.shares_of_stable = 0;
  if (setup_.lowered.law.source.empty() || !is_slow(setup_.lowered.settings, pace)) return;
  blame_source(probe(), at_some_centres(solver, 128), pace, during_);
}

void Watch::count_treated_cells(const runtime::Solver& solver) {
  const runtime::TreatedCells own = solver.treated_cells();
  runtime::TreatedCells sum;
  for (const runtime::TreatedCells& part : runtime::gather_each(ranks_, own)) {
    sum = {sum.viscous + part.viscous, sum.limited + part.limited, sum.either + part.either};
  }
  // An adapting mesh gathers its cells at shocks, so those count against its finest possible one.
  const runtime::Mesh& mesh = solver.coarse_mesh();
  const double cells =
      std::ldexp(static_cast<double>(mesh.cells.size()), mesh.dim * setup_.adapting().most);
  const double time = solver.progress().t - tally_.looked_at_time;
  tally_.watched_time += time;
  if (2 * sum.either <= cells) return;
  tally_.rough_time += time;
  tally_.viscous += time * sum.viscous / cells;
  tally_.limited += time * sum.limited / cells;
}

std::vector<Diagnostic> Watch::foreseen() {
  std::vector<Diagnostic> found = findings_before().diagnostics();
  for (Diagnostic& finding : found) {
    if (finding.severity == Diagnostic::Severity::Error)
      finding.severity = Diagnostic::Severity::Warning;
  }
  return found;
}

std::vector<Diagnostic> Watch::noticed(std::size_t first) {
  std::vector<Diagnostic> found;
  for (const auto& [kind, diagnostic] :
       std::span(during_.entries()).subspan(std::min(first, noticed_count()))) {
    if (!findings_before().has(kind)) found.push_back(diagnostic);
  }
  return found;
}

std::vector<Diagnostic> Watch::verdicts() const {
  if (tally_.looked_at_step < telling_steps / 2 || 2 * tally_.rough_time <= tally_.watched_time)
    return {};
  const double viscous = 100 * tally_.viscous / tally_.rough_time;
  const double limited = 100 * tally_.limited / tally_.rough_time;
  std::vector<std::string> acts;
  if (viscous > 0) acts.push_back(fmt::format("viscosity acted in {:.0f}% of the cells", viscous));
  if (limited > 0)
    acts.push_back(fmt::format("the limiter {}in {:.0f}%{}", viscous > 0 ? "" : "acted ", limited,
                               viscous > 0 ? "" : " of the cells"));
  return {{Diagnostic::Severity::Warning, setup_.mesh_place,
           fmt::format(
               "the mesh is too coarse to trust: for {:.0f}% of the run, {}, where the result is "
               "smeared; refine it, as with --refine 1{}, until the result settles",
               100 * tally_.rough_time / tally_.watched_time, join(acts, " and "),
               setup_.adapting().is_on() ? " or a larger 'adapt'" : "")}};
}

std::vector<Diagnostic> Watch::all() {
  std::vector<Diagnostic> found = foreseen();
  std::ranges::move(noticed(), std::back_inserter(found));
  std::ranges::move(verdicts(), std::back_inserter(found));
  return found;
}

}  // namespace dgcc::api

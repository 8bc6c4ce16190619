#include "runtime/solver/solver_state.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/solver/conversions.h"
#include "runtime/solver/failures.h"
#include "runtime/solver/nodal_values.h"

namespace dgcc::runtime {

using kernels::Failure;

namespace {

SolverParts completed(SolverParts parts, RecyclingDevice* recycler) {
  fit_units(parts);
  parts.coarse_mesh = parts.mesh;
  if (!parts.adapts()) return parts;
  parts.device = recycler;
  parts.leaves = std::make_shared<LeafShare>(*parts.coarse_mesh, *parts.communicator);
  parts.mesh = parts.leaves->mesh();
  parts.owners.clear();
  return parts;
}

}  // namespace

bool fit_units(SolverParts& parts, std::span<const double> sizes) {
  if (!parts.controls.choose_units) return false;
  const Units before = std::exchange(parts.units, parts.controls.choose_units(sizes));
  parts.controls.params = parts.units.params;
  return parts.units != before;
}

SolverState::SolverState(SolverParts given)
    : recycler(given.adapts() ? std::make_unique<RecyclingDevice>(*given.device) : nullptr),
      parts(completed(std::move(given), recycler.get())) {
  if (parts.adapts()) adapter.emplace(*this);
  const std::int64_t each = std::int64_t{1} << parts.mesh->dim * parts.law.adapting.least;
  for (const Cell& cell : parts.coarse_mesh->cells) {
    census.cells += each;
    census.nodes += each * parts.plan.elements[parts.plan.index_of(cell)].sizes.nodes;
  }
  start_measuring();
}

void SolverState::start_measuring() {
  const MeasuringSummary& measuring = parts.law.measuring;
  if (measuring.has_residual || measuring.integrals + measuring.maxima + measuring.sites.size() > 0)
    survey.emplace(layout, spatial);
  if (!measuring.statistics.empty()) statistics.emplace(layout, spatial);
}

void SolverState::follow_mesh() {
  fields.release();
  layout.follow_mesh();
  spatial.follow_mesh(RungeKutta::fields_for(parts.controls));
  fields.use(parts.controls);
  start_measuring();
}

Scales SolverState::no_scales() const {
  return Scales::from(std::vector<double>(parts.components() + 3 * parts.law.sensors + 1),
                      parts.components());
}
Evaluator SolverState::evaluator(Exact exact) {
  if (statistics) evaluation_space.statistics = statistics->address();
  return {layout, spatial, evaluation_space, fields.state(), progress.t, exact};
}

void SolverState::begin(const Scales& scales) {
  spatial.begin(parts.controls, for_kernels(parts.units, scales));
}
Readings SolverState::finish(int stop_here) {
  return for_the_user(parts.units, spatial.finish(stop_here));
}

void SolverState::hold(std::span<const double> values) {
  if (parts.controls.choose_units) fit_units(parts, largest_magnitudes(parts, values));
  upload_field(layout, values, fields.state());
}

void SolverState::keep_in_range() {
  const std::vector<double>& sizes = present.scales.sizes;
  if (parts.units.are_the_users() ||
      std::ranges::equal(sizes, parts.units.largest, std::less_equal())) {
    return;
  }
  const std::vector<double> values = download_field(layout, fields.state());
  fit_units(parts, sizes);
  upload_field(layout, values, fields.state());
  evaluate_again(scales_used);
}

void SolverState::evaluate_again(const Scales& scales) {
  const int stop_requested = present.stop;
  evaluate(scales);
  present.stop = stop_requested;
}

void SolverState::count_evaluations(std::int64_t count) {
  progress.rhs_evals += count;
  progress.cell_evals += count * census.cells;
}

void SolverState::adopt(Readings readings, const Scales& given) {
  scales_used = given;
  present = std::move(readings);
  present.scales.has_jumps = watch.has_jumps();
  spatial.accept(present);
}

void SolverState::record() {
  progress.max_viscosity = std::max(progress.max_viscosity, present.viscosity);
  progress.most_cells = std::max(progress.most_cells, census.cells);
  progress.memory = memory(scales_used);
}

std::vector<double> SolverState::memory(const Scales& scales) const {
  std::vector<double> all = control.memory();
  for (const std::vector<double>& part : {watch.memory(), scales.flattened()}) {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

void SolverState::recall(std::span<const double> values) {
  if (values.size() != memory(no_scales()).size()) {
    evaluate_afresh(progress.max_viscosity > 0);
    control.recall_step(values);
    return;
  }
  control.recall(values);
  values = values.subspan(control.memory().size());
  watch.recall(values.first(watch.memory().size()));
  evaluate(Scales::from(values.subspan(watch.memory().size()), parts.components()));
}

void SolverState::evaluate(
    const Scales scales) {  // NOLINT(performance-unnecessary-value-param): may be ours.
  begin(scales);
  fields.evaluate(progress.t / parts.units.time);
  adopt(finish(0), scales);
  has_started = true;
}

void SolverState::evaluate_afresh(bool had_viscosity) {
  control.forget();
  watch = JumpWatch(parts.law);
  evaluate(no_scales());
  evaluate(present.scales);
  watch_present(had_viscosity);
}

void SolverState::watch_present(bool had_viscosity) {
  watch.observe(present, scales_used, 0);
  if (had_viscosity) watch.assume_jumps();
  present.scales.has_jumps = watch.has_jumps();
  if (present.scales.has_jumps != scales_used.has_jumps) evaluate(present.scales);
}

Readings SolverState::limit(const Scales& scales, const std::function<void()>& put) {
  begin(scales);
  put();
  spatial.wake();
  spatial.first_stage(
      {.out = fields.state(), .fields = {fields.state()}, .weights = {1}, .terms = 1});
  return finish(0);
}

void SolverState::start(double t, const std::function<void()>& put) {
  has_started = false;
  const Readings readings = limit(no_scales(), put);
  if (readings.failure != Failure::None) throw_bad_initial_data(layout, readings);
  progress = {.t = t};
  count_evaluations(1);
  evaluate_afresh(false);
  record();
  if (statistics) statistics->resume({}, fields.state(), t);
  const bool is_bad_boundary =
      present.failure == Failure::NegativeData || present.failure == Failure::DataNotFinite;
  if (is_bad_boundary) throw_failure(layout, present, t);
}

DeviceAddress SolverState::whole_rate() {
  const double radius = present.spectral_radius * parts.units.time;
  return fields.whole_rate(progress.t / parts.units.time, radius > 0 ? 1 / radius : 0);
}

std::int64_t SolverState::steps_of_work() const {
  if (!parts.controls.needs_chebyshev()) return progress.steps;
  const std::int64_t attempts = progress.rhs_evals / std::ssize(fields.scheme().rows);
  return std::max(progress.steps, attempts - progress.rejected);
}

std::optional<Readings> SolverState::attempt(double until) {
  const double dt = control.propose(present, progress.t, until);
  const double end = dt == until - progress.t ? until : progress.t + dt;
  const double unit = parts.units.time;
  begin(present.scales);
  const int stages = control.chebyshev_stages();
  if (stages > 0) {
    fields.attempt(Chebyshev(stages), progress.t / unit, dt / unit, end / unit);
  } else {
    fields.attempt(progress.t / unit, dt / unit, end / unit);
  }
  Readings outcome = finish(stop);
  count_evaluations(stages > 0 ? stages : std::ssize(fields.scheme().rows));
  if (!control.judge(present, outcome, progress.max_viscosity > 0)) {
    ++progress.rejected;
    return outcome;
  }
  fields.accept();
  const double horizon = parts.controls.end > 0 ? std::max(parts.controls.end, end) : 100 * end;
  watch.observe(outcome, present.scales, std::abs(horizon) / dt);
  adopt(std::move(outcome), present.scales);
  progress.t = end;
  ++progress.steps;
  return std::nullopt;
}

}  // namespace dgcc::runtime

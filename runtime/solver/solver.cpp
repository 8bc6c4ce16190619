#include "runtime/solver/solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/parallel/together.h"
#include "runtime/solver/conversions.h"
#include "runtime/solver/evaluator.h"
#include "runtime/solver/failures.h"
#include "runtime/solver/geometry.h"
#include "runtime/solver/jump_watch.h"
#include "runtime/solver/nodal_values.h"
#include "runtime/solver/residual.h"
#include "runtime/solver/runge_kutta.h"
#include "runtime/solver/statistics.h"
#include "runtime/solver/step_control.h"
#include "runtime/solver/survey.h"

namespace dgcc::runtime {

using kernels::Failure;

namespace {

/// Returns whether the units have changed.
bool fit_units(SolverParts& parts, std::span<const double> sizes = {}) {
  if (!parts.controls.choose_units) return false;
  const Units before = std::exchange(parts.units, parts.controls.choose_units(sizes));
  parts.controls.params = parts.units.params;
  return parts.units != before;
}

}  // namespace

/// All here is in the user's units; `spatial` and `fields` count in `parts.units`.
struct Solver::State {
  SolverParts parts;
  CellLayout layout{parts};
  SpatialOperator spatial{layout, RungeKutta::fields_for(parts.controls)};
  RungeKutta fields{spatial, parts.controls};
  StepControl control{parts.law, parts.controls, parts.plan.precision};
  JumpWatch watch{parts.law};
  EvaluationSpace evaluation_space{parts};
  std::optional<Survey> survey;
  std::optional<Statistics> statistics;
  Progress progress;
  Readings present;    ///< Of the state that `fields` holds.
  Scales scales_used;  ///< What the detector was given for that state.
  bool has_started = false;
  int stop = 0;

  explicit State(SolverParts given) : parts(std::move(given)) {
    const MeasuringSummary& measuring = parts.law.measuring;
    if (measuring.has_residual ||
        measuring.integrals + measuring.maxima + measuring.sites.size() > 0)
      survey.emplace(layout, spatial);
    if (!measuring.statistics.empty()) statistics.emplace(layout, spatial);
  }

  Scales no_scales() const {
    return Scales::from(std::vector<double>(parts.components() + 3 * parts.law.sensors + 1),
                        parts.components());
  }
  Evaluator evaluator(Exact exact = Exact::Included) {
    if (statistics) evaluation_space.statistics = statistics->address();
    return {layout, spatial, evaluation_space, fields.state(), progress.t, exact};
  }

  void begin(const Scales& scales) {
    spatial.begin(parts.controls, for_kernels(parts.units, scales));
  }
  Readings finish(int stop_here) { return for_the_user(parts.units, spatial.finish(stop_here)); }

  /// Puts nodal values into the field, in units that suit them.
  void hold(std::span<const double> values) {
    if (parts.controls.choose_units) fit_units(parts, largest_magnitudes(parts, values));
    upload_field(layout, values, fields.state());
  }

  /// Changes the units if the state has outgrown them, as one that starts from nothing does.
  void keep_in_range() {
    const std::vector<double>& sizes = present.scales.sizes;
    if (parts.units.are_the_users() ||
        std::ranges::equal(sizes, parts.units.largest, std::less_equal())) {
      return;
    }
    const std::vector<double> values = download_field(layout, fields.state());
    fit_units(parts, sizes);
    upload_field(layout, values, fields.state());
    const int stop_requested = present.stop;
    evaluate(scales_used);
    present.stop = stop_requested;
  }

  void adopt(Readings readings, const Scales& given) {
    scales_used = given;
    present = std::move(readings);
    present.scales.has_jumps = watch.has_jumps();
    spatial.accept(present);
  }

  void record() {
    progress.max_viscosity = std::max(progress.max_viscosity, present.viscosity);
    progress.memory = memory(scales_used);
  }

  std::vector<double> memory(const Scales& scales) const {
    std::vector<double> all = control.memory();
    for (const std::vector<double>& part : {watch.memory(), scales.flattened()}) {
      all.insert(all.end(), part.begin(), part.end());
    }
    return all;
  }

  /// Continues to the same bits from this release's memory for this law, and closely from another.
  void recall(std::span<const double> values) {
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

  /// Finds the state's viscosity and rate. A failure waits in `present` for the next step.
  void evaluate(const Scales scales) {  // NOLINT(performance-unnecessary-value-param): may be ours.
    begin(scales);
    fields.evaluate(progress.t / parts.units.time);
    adopt(finish(0), scales);
    has_started = true;
  }

  /// The detector needs the solution's scales, which only an evaluation measures.
  void evaluate_afresh(bool had_viscosity) {
    control.forget();
    watch = JumpWatch(parts.law);
    evaluate(no_scales());
    evaluate(present.scales);
    watch_present(had_viscosity);
  }

  /// Looks for jumps that no step has brought.
  void watch_present(bool had_viscosity = false) {
    watch.observe(present, scales_used, 0);
    if (had_viscosity) watch.assume_jumps();
    present.scales.has_jumps = watch.has_jumps();
    if (present.scales.has_jumps != scales_used.has_jumps) evaluate(present.scales);
  }

  /// Limits the state that `put` leaves in the field, and begins a run with it.
  void start(double t, const std::function<void()>& put) {
    has_started = false;
    begin(no_scales());
    put();
    spatial.wake();
    spatial.first_stage(
        {.out = fields.state(), .fields = {fields.state()}, .weights = {1}, .terms = 1});
    const Readings readings = finish(0);
    if (readings.failure != Failure::None) throw_bad_initial_data(layout, readings);
    progress = {.t = t, .rhs_evals = 1};
    evaluate_afresh(false);
    record();
    if (statistics) statistics->resume({}, fields.state(), t);
    const bool is_bad_boundary =
        present.failure == Failure::NegativeData || present.failure == Failure::DataNotFinite;
    if (is_bad_boundary) throw_failure(layout, present, t);
  }

  /// A Chebyshev step counts as the pair's steps that cost as much.
  std::int64_t steps_of_work() const {
    if (!parts.controls.needs_chebyshev()) return progress.steps;
    const std::int64_t attempts = progress.rhs_evals / std::ssize(fields.scheme().rows);
    return std::max(progress.steps, attempts - progress.rejected);
  }

  /// One attempt. Returns its readings, or nothing if it was accepted.
  std::optional<Readings> attempt(double until) {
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
    progress.rhs_evals += stages > 0 ? stages : std::ssize(fields.scheme().rows);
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
};

Solver::Solver(SolverParts parts) {
  fit_units(parts);
  state_ = std::make_unique<State>(std::move(parts));
}
Solver::~Solver() = default;

const Mesh& Solver::coarse_mesh() const { return *state_->parts.mesh; }
const Mesh& Solver::mesh() const { return *state_->parts.mesh; }
bool Solver::adapts() const { return state_->parts.law.adapting.is_on(); }
int Solver::order() const { return state_->parts.plan.elements[0].element.order; }
std::span<const std::int32_t> Solver::owned_cells() const { return state_->layout.owned; }
std::vector<Point> Solver::reference_nodes(Shape shape) const {
  return NodalBasis(shape, order()).nodes();
}

void Solver::set_controls(const Controls& controls) {
  State& s = *state_;
  if (!controls.choose_units && controls.params.size() != s.parts.controls.params.size()) {
    throw UsageError("a param cannot change its shape; make a new solver");
  }
  // Before anything changes, as the new weight may be refused.
  const bool reweighs = controls.weight.params != s.parts.controls.weight.params;
  std::vector<Scalars> geometry;
  if (reweighs) {
    together(*s.parts.communicator, [&] { geometry = build_geometry(s.layout, controls.weight); });
  }
  together(*s.parts.communicator, [&] { s.fields.use(controls); });
  s.spatial.follow(controls);
  const std::vector<double> old_params = s.parts.controls.params;
  s.parts.controls = controls;
  if (reweighs) {
    together(*s.parts.communicator, [&] {
      s.spatial.set_geometry(geometry);
      if (s.survey) s.survey->weigh_cells();
    });
  }
  if (s.has_started && controls.choose_units) {
    s.hold(nodal_values());
  } else {
    fit_units(s.parts);
  }
  if (s.survey) together(*s.parts.communicator, [&] { s.survey->place_gauges(); });
  if (!s.has_started) return;
  s.evaluate(s.scales_used);
  if (s.parts.controls.params != old_params) s.watch_present();
  s.progress.memory = s.memory(s.scales_used);
  if (s.statistics) s.statistics->follow_controls(s.fields.state(), s.progress.t);
}

void Solver::start() {
  State& s = *state_;
  if (!s.parts.law.has_initial) {
    throw InputError(s.parts.law.initial_place,
                     "there is no initial data; add a line such as 'initial = ...'");
  }
  const auto project = [&] { project_initial(s.layout, s.spatial, s.fields.state()); };
  fit_units(s.parts);
  s.start(0, project);
  // Only the projection shows whether the data's size was guessed well enough.
  if (fit_units(s.parts, s.present.scales.sizes)) s.start(0, project);
}

void Solver::start(const std::function<void(const Point&, std::span<double>)>& state, double t) {
  State& s = *state_;
  std::vector<double> values;
  together(*s.parts.communicator, [&] { values = project_function(s.layout, state); });
  s.hold(values);
  s.start(t, [] {});
}

std::vector<int> Solver::resume(std::span<const double> nodal_values, const Progress& progress,
                                const SavedStatistics& statistics) {
  State& s = *state_;
  s.hold(nodal_values);
  s.progress = progress;
  s.recall(progress.memory);
  s.record();
  if (!s.statistics) return {};
  return s.statistics->resume(statistics, s.fields.state(), progress.t);
}

StepReport Solver::step(double until) {
  State& s = *state_;
  if (!s.has_started) throw UsageError("the solver has no state yet; set one before stepping");
  if (!(until > s.progress.t)) throw UsageError("a step must lead to a later time");
  if (s.present.failure != Failure::None) throw_failure(s.layout, s.present, s.progress.t);
  const double before = s.progress.t;
  std::optional<Readings> rejected;
  do {
    const bool has_failed = rejected && rejected->failure != Failure::None;
    if (s.control.has_collapsed(s.present, s.progress.t, s.steps_of_work(), has_failed)) {
      if (has_failed) throw_failure(s.layout, *rejected, s.progress.t);
      throw_collapse(s.layout, s.present.scales, s.fields.rate(), s.progress.t,
                     s.control.last_proposal());
    }
    rejected = s.attempt(until);
  } while (rejected);
  s.keep_in_range();
  s.record();
  if (s.statistics) s.statistics->add_step(s.fields.state(), before, s.progress.t);
  return {s.control.last_proposal(), s.present.viscosity,
          s.fields.scheme().stability_radius / s.present.spectral_radius};
}

void Solver::request_stop(int stop) { state_->stop = stop; }
int Solver::stop_requested() const { return state_->present.stop; }
const Progress& Solver::progress() const { return state_->progress; }
double Solver::fastest_wave() const { return state_->present.speed; }

std::vector<double> Solver::nodal_values() const {
  return download_field(state_->layout, state_->fields.state());
}
double Solver::viscous_share() const { return state_->spatial.viscous_share(); }
void Solver::watch_limiter(bool on) { state_->spatial.watch_limiter(on); }
TreatedCells Solver::treated_cells() const { return state_->spatial.treated_cells(); }

int Solver::evaluated_columns() const { return state_->evaluator().columns(); }
std::vector<double> Solver::evaluate(std::span<const CellPoint> points) const {
  return state_->evaluator(Exact::Omitted).at(points);
}
std::function<std::vector<double>()> Solver::evaluator_at(std::span<const CellPoint> points) const {
  std::vector<Evaluator::ScatteredPart> parts;
  state_->evaluator().for_each_part(points, [&](auto part) { parts.push_back(std::move(part)); });
  return [&state = *state_, parts = std::move(parts), count = points.size()] {
    const Evaluator evaluator = state.evaluator(Exact::Omitted);
    std::vector<double> values(count * evaluator.columns());
    for (const Evaluator::ScatteredPart& part : parts) evaluator.fill(part, values);
    return values;
  };
}
std::vector<double> Solver::evaluate(std::span<const std::int32_t> cells,
                                     std::span<const Point> reference_points, Exact exact) const {
  return state_->evaluator(exact).at(cells, reference_points);
}
Measures Solver::measure() const { return measure_solution(state_->layout, state_->evaluator()); }
std::vector<double> Solver::integrals() const {
  return measure_solution(state_->layout, state_->evaluator(), Measured::IntegralsOnly).integral;
}

Surveyed Solver::survey(Wanted wanted) {
  State& s = *state_;
  const bool has_residual = s.parts.law.measuring.has_residual;
  if (!s.survey || (wanted == Wanted::ResidualOnly && !has_residual)) return {};
  auto [readings, rates] = s.survey->take(wanted, s.fields.state(), s.fields.rate(), s.progress.t);
  if (!has_residual) return {std::move(readings)};
  const double residual = residual_of(rates, s.present, s.parts.plan, s.progress);
  s.control.set_residual(residual);
  return {std::move(readings), residual};
}

SavedStatistics Solver::statistics() const {
  return state_->statistics ? state_->statistics->saved() : SavedStatistics();
}

void Solver::time_kernels(bool on) { state_->spatial.launcher().time_kernels(on); }
std::vector<KernelTime> Solver::kernel_times() const {
  return state_->spatial.launcher().kernel_times();
}

}  // namespace dgcc::runtime

#include "runtime/solver/solver.h"

#include <algorithm>
#include <utility>

#include "runtime/parallel/together.h"
#include "runtime/solver/failures.h"
#include "runtime/solver/nodal_values.h"
#include "runtime/solver/residual.h"
#include "runtime/solver/solver_state.h"

namespace dgcc::runtime {

Solver::Solver(SolverParts parts) : state_(std::make_unique<SolverState>(std::move(parts))) {}
Solver::~Solver() = default;

const Mesh& Solver::coarse_mesh() const { return *state_->parts.coarse_mesh; }
const Mesh& Solver::mesh() const { return *state_->parts.mesh; }
bool Solver::adapts() const { return state_->parts.adapts(); }
const Census& Solver::census() const { return state_->census; }
std::optional<CellPoint> Solver::find(const CellPoint& in_coarse) const {
  return state_->parts.find(in_coarse);
}
std::vector<std::uint8_t> Solver::levels() const {
  std::vector<std::uint8_t> levels;
  for (const int cell : owned_cells()) levels.push_back(adapts() ? mesh().leaves[cell].level : 0);
  return levels;
}
bool Solver::set_levels(std::span<const std::uint8_t> levels) {
  return state_->adapter && state_->adapter->set_levels(levels);
}
int Solver::order() const { return state_->parts.plan.elements[0].element.order; }
std::span<const std::int32_t> Solver::owned_cells() const { return state_->layout.owned; }
std::vector<Point> Solver::reference_nodes(Shape shape) const {
  return NodalBasis(shape, order()).nodes();
}

void Solver::set_controls(const Controls& controls) {
  SolverState& s = *state_;
  if (!controls.choose_units && controls.params.size() != s.parts.controls.params.size()) {
    throw UsageError("a param cannot change its shape; make a new solver");
  }
  together(*s.parts.communicator, [&] { s.fields.use(controls); });
  s.spatial.follow(controls);
  const bool reweighs = controls.weight.params != s.parts.controls.weight.params;
  const std::vector<double> old_params = s.parts.controls.params;
  s.parts.controls = controls;
  if (s.adapter) s.adapter->follow_controls();
  if (reweighs && s.survey) together(*s.parts.communicator, [&] { s.survey->weigh_cells(); });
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
  SolverState& s = *state_;
  if (!s.parts.law.has_initial) {
    throw InputError(s.parts.law.initial_place,
                     "there is no initial data; add a line such as 'initial = ...'");
  }
  const auto project = [&] {
    project_initial(s.layout, s.spatial, s.fields.state());
    if (s.adapter) s.adapter->lift_initial_data();
  };
  const auto begin = [&] {
    s.start(0, project);
    // Only the projection shows whether the data's size was guessed well enough.
    if (fit_units(s.parts, s.present.scales.sizes)) s.start(0, project);
  };
  fit_units(s.parts);
  s.adapter ? s.adapter->start(begin, true) : begin();
}

void Solver::start(const std::function<void(const Point&, std::span<double>)>& state, double t) {
  SolverState& s = *state_;
  const auto begin = [&] {
    std::vector<double> values;
    together(*s.parts.communicator, [&] { values = project_function(s.layout, state); });
    s.hold(values);
    s.start(t, [&] {
      if (s.adapter) s.adapter->lift_initial_data();
    });
  };
  s.adapter ? s.adapter->start(begin, false) : begin();
}

std::vector<int> Solver::resume(std::span<const double> nodal_values, const Progress& progress,
                                const SavedStatistics& statistics) {
  SolverState& s = *state_;
  s.hold(nodal_values);
  s.progress = progress;
  s.recall(progress.memory);
  s.record();
  if (!s.statistics) return {};
  return s.statistics->resume(statistics, s.fields.state(), progress.t);
}

StepReport Solver::step(double until) {
  SolverState& s = *state_;
  if (!s.has_started) throw UsageError("the solver has no state yet; set one before stepping");
  if (!(until > s.progress.t)) throw UsageError("a step must lead to a later time");
  if (s.adapter && s.present.failure == kernels::Failure::None) s.adapter->before_step();
  if (s.present.failure != kernels::Failure::None) throw_failure(s.layout, s.present, s.progress.t);
  const double before = s.progress.t;
  std::optional<Readings> rejected;
  do {
    const bool has_failed = rejected && rejected->failure != kernels::Failure::None;
    if (s.control.has_collapsed(s.present, s.progress.t, s.steps_of_work(), has_failed)) {
      if (has_failed && rejected->failure == kernels::Failure::Unsolved)
        throw_unsolved(s.layout, *rejected, s.fields.state(), s.progress.t);
      if (has_failed) throw_failure(s.layout, *rejected, s.progress.t);
      throw_collapse(s.layout, s.present.scales, s.whole_rate(), s.progress.t,
                     s.control.last_proposal());
    }
    rejected = s.attempt(until);
  } while (rejected);
  if (s.adapter) s.adapter->after_step(s.progress.t - before);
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
  SolverState& s = *state_;
  const bool has_residual = s.parts.law.measuring.has_residual;
  if (!s.survey || (wanted == Wanted::ResidualOnly && !has_residual)) return {};
  const DeviceAddress rate = has_residual ? s.whole_rate() : s.fields.rate();
  auto [readings, rates] = s.survey->take(wanted, s.fields.state(), rate, s.progress.t);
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

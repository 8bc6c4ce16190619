#include "api/library/engine.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "api/library/check.h"
#include "api/library/internals.h"
#include "api/library/measurements.h"
#include "api/library/same_problem.h"
#include "api/measuring.h"
#include "runtime/output/gather.h"
#include "runtime/parallel/partition.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

/// How a checkpoint lists a given state's `initial_wavespeed` among the params. None has this name.
constexpr const char* given_wavespeed_key = "(initial_wavespeed)";

BackendOptions backend_options(const Options& options) {
  const BackendChoice choice = options.backend == dgcc::Backend::Cpu    ? BackendChoice::Cpu
                               : options.backend == dgcc::Backend::Cuda ? BackendChoice::Cuda
                                                                        : BackendChoice::Auto;
  return {.choice = choice,
          .device = options.device,
          .threads = options.threads,
          .uses_doubles = options.precision == Precision::Double};
}

/// Of those statistics that a checkpoint lacked, the ones that should have begun before it.
std::vector<Diagnostic> late_statistics(const dsl::Law& law, const std::vector<int>& lacked,
                                        const runtime::Progress& progress) {
  const std::vector<double> from = statistics_from(law);
  dsl::Findings found;
  for (const int number : lacked) {
    if (progress.steps == 0 || from[number] >= progress.t) continue;
    const Place& place = law.measuring.statistics[number].place;
    found.warn(fmt::format("{}:{}:{}", place.file, place.line, place.column), place,
               fmt::format("the checkpoint does not hold this, so it is taken from t = {:.6g} on; "
                           "for all of it, run from the start",
                           progress.t));
  }
  return found.diagnostics();
}

/// A file has not changed just because more or fewer of its columns are read.
std::set<std::string> changed_data_files(const dsl::Law& law, const runtime::RunRecord& record) {
  std::set<std::string> changed;
  for (const auto& [name, digest] : record.data_files) {
    if (std::ranges::count(law.data_files, dsl::DataFile{name, digest}) > 0) continue;
    const auto stored = record.data_files.equal_range(name);
    for (const dsl::DataFile& file : law.data_files) {
      const auto is_same = [&](const auto& entry) { return entry.second == file.digest; };
      if (file.name == name && std::none_of(stored.first, stored.second, is_same))
        changed.insert(name);
    }
  }
  return changed;
}

}  // namespace

Engine::Engine(const Program& program, const Options& options)
    : setup_(program, options),
      columns_(columns_of(setup_.lowered.law)),
      ranks_(Internals::communicator(options.ranks)) {
  runtime::together(*ranks_, [&] { require_true_equilibrium(setup_); });
  SolverRequest request = setup_.request;
  if (ranks_->size() > 1) {
    request.communicator = ranks_;
    if (!setup_.lowered.law.adapts()) request.owners = runtime::partition(*request.mesh, *ranks_);
  }
  backend_ = open_backend(backend_options(options), *ranks_, [&](Backend& backend) {
    built_ = build_solver(setup_.lowered, request, backend);
  });
}

runtime::Solver& Engine::solver() {
  if (!has_state_) reset();
  return *built_.solver;
}

void Engine::set(const std::string& name, const std::string& expression) {
  std::optional<LawSetup> changed;
  runtime::together(*ranks_, [&] {
    changed = setup_.with(name, expression);
    require_true_equilibrium(*changed);
  });
  require_same_program(*ranks_, changed->lowered);
  built_.solver->set_controls(built_.controls(changed->lowered));
  setup_ = std::move(*changed);
  watch_.forget_law();
  if (has_state_) monitors_.refresh(*built_.solver);
}

void Engine::use_pair(dsl::Integrator pair) {
  built_.pair = pair;
  built_.solver->set_controls(built_.controls(setup_.lowered));
}

void Engine::reset() {
  has_state_ = false;
  built_.solver->start();
  begin_record();
}

void Engine::set_state(const std::function<void(const Point&, std::span<double>)>& state,
                       double t) {
  require_same_time(*ranks_, "the time of the new state", t);
  if (!state || !std::isfinite(t)) throw UsageError("set_state needs a function and a finite time");
  built_.solver->start(state, t);
  measure_given_state(std::nullopt);
  begin_record();
}

void Engine::measure_given_state(std::optional<double> known_wavespeed) {
  if (!setup_.measures_given_state()) return;
  setup_.take_wavespeed(known_wavespeed
                            ? *known_wavespeed
                            : present_wavespeed(setup_.law_to_measure(), *built_.solver, *ranks_));
  watch_.forget_law();
  built_.solver->set_controls(built_.controls(setup_.lowered));
}

void Engine::begin_record() {
  record_ = {};
  watch_.begin(built_.solver->progress());
  const std::vector<double> integrals = built_.solver->integrals();
  for (std::size_t i = 0; i < integrals.size(); ++i) {
    record_.initial_integrals[columns_.names[columns_.dim + i]] = integrals[i];
  }
  monitors_.begin(*built_.solver);
  has_state_ = true;
}

std::map<std::string, double> Engine::params() const {
  const dsl::Law& law = setup_.lowered.law;
  std::map<std::string, double> values;
  for (std::size_t i = 0; i < law.param_names.size(); ++i) {
    values[law.param_names[i]] = law.param_values[i];
  }
  return values;
}

std::vector<int> Engine::resume(std::vector<double> nodal_values, const runtime::Progress& progress,
                                runtime::SavedStatistics statistics) {
  runtime::Solver& resumed = *built_.solver;
  if (resumed.adapts()) {
    nodal_values = move_to_owners(resumed, *ranks_, std::move(nodal_values), columns_.components);
    statistics.values =
        move_to_owners(resumed, *ranks_, std::move(statistics.values), statistics.width());
  }
  return resumed.resume(nodal_values, progress, statistics);
}

void Engine::load_checkpoint(const std::filesystem::path& path) {
  runtime::Checkpoint checkpoint =
      runtime::read_checkpoint(path, {*built_.solver, columns_, *ranks_}, setup_.adapting());
  require_same_checkpoint(*ranks_, checkpoint);
  if (built_.solver->adapts() && !built_.solver->set_levels(checkpoint.levels)) {
    throw runtime::damaged_levels(path);
  }
  const std::vector<int> new_statistics = resume(
      std::move(checkpoint.nodal_values), checkpoint.progress, std::move(checkpoint.statistics));
  record_ = std::move(checkpoint.record);
  has_state_ = true;
  const auto speed = record_.params.find(given_wavespeed_key);
  measure_given_state(speed == record_.params.end() ? std::nullopt : std::optional(speed->second));

  monitors_.begin(*built_.solver);
  watch_.begin(checkpoint.progress, record_.watch);
  for (const Diagnostic& warning :
       late_statistics(setup_.lowered.law, new_statistics, checkpoint.progress)) {
    watch_.add(warning);
  }
  for (const auto& [name, value] : params()) {
    const auto stored = record_.params.find(name);
    if (stored == record_.params.end() || stored->second == value) continue;
    watch_.add({Diagnostic::Severity::Warning,
                {.file = path.string()},
                fmt::format("'{}' was {} when this was written; the run goes on with {}", name,
                            stored->second, value)});
  }
  for (const std::string& name : changed_data_files(setup_.lowered.law, record_)) {
    watch_.add({Diagnostic::Severity::Warning,
                {.file = path.string()},
                fmt::format("the data in '{}' have changed since this was written; the run goes on "
                            "with the new ones",
                            name)});
  }
}

void Engine::save_checkpoint(const std::filesystem::path& path, runtime::RunStatus status) {
  const runtime::Solution present = solution();
  record_.params = params();
  record_.data_files.clear();
  for (const auto& [name, digest] : setup_.lowered.law.data_files)
    record_.data_files.emplace(name, digest);
  record_.watch = watch_.saved();
  if (setup_.measures_given_state()) {
    record_.params[given_wavespeed_key] = setup_.measurements.initial_wavespeed.value_or(0);
  }
  write_checkpoint(path, present, setup_.adapting(), record_, status);
}

Moment Engine::moment() {
  return {solver().progress(),
          solver().nodal_values(),
          record_.history.size(),
          watch_.saved(),
          solver().statistics(),
          record_.monitors.rows.size(),
          record_.monitors.lowest_residual,
          solver().adapts() ? solver().levels() : std::vector<std::uint8_t>()};
}

void Engine::return_to(const Moment& moment) {
  if (solver().progress().steps == moment.progress.steps) return;
  if (solver().adapts()) {
    std::vector<std::uint8_t> levels;
    for (const auto& of_rank : ranks_->all_gather(std::as_bytes(std::span(moment.levels)))) {
      for (const std::byte level : of_rank) levels.push_back(std::to_integer<std::uint8_t>(level));
    }
    if (!solver().set_levels(levels)) throw std::logic_error("an earlier mesh was refused");
  }
  resume(moment.nodal_values, moment.progress, moment.statistics);
  record_.history.resize(moment.history_size);
  record_.monitors.rows.resize(moment.monitor_values);
  record_.monitors.lowest_residual = moment.lowest_residual;
  monitors_.refresh(solver());
  watch_.begin(moment.progress, moment.watch);
}

Step Engine::step(double until) {
  runtime::Solver& stepped = solver();
  if (is_watching_) watch_.before_step(stepped);
  const Stopwatch stopwatch;
  const double before = stepped.progress().t;
  until = table_corners_.limit(setup_.lowered.law, before, monitors_.limit(before, until));
  const double adapting_before = stepped.census().adapting_seconds;
  const runtime::StepReport report = stepped.step(until);
  record_.adapt_seconds += stepped.census().adapting_seconds - adapting_before;
  if (const auto warning = monitors_.after_step(stepped, before)) watch_.add(*warning);
  record_.solve_seconds += stopwatch.seconds();
  if (is_watching_) watch_.after_step(stepped, report, until);
  return {stepped.progress().steps, stepped.progress().t, report.dt, report.max_viscosity};
}

runtime::CellPoint Engine::locate(const Point& position, const Place& place,
                                  const std::string& which) {
  const runtime::Mesh& mesh = *setup_.request.mesh;
  if (!locator_) locator_.emplace(mesh);
  return locate_in(mesh, *locator_, position, place, which);
}

Table Engine::sample(const std::vector<Point>& positions,
                     const std::vector<runtime::CellPoint>& points) {
  Table table{columns_.names, sample_rows(solution(), points)};
  // The positions as they were given, without the round-off of mapping them there and back.
  for (std::size_t row = 0; row < positions.size(); ++row) {
    std::copy_n(positions[row].begin(), columns_.dim, &table.values[row * columns_.size()]);
  }
  return table;
}

std::shared_ptr<Gauges> Engine::gauges(GaugeTable table) {
  const runtime::Solution present = solution();
  std::shared_ptr<Gauges>& known = gauges_[static_cast<int>(table)];
  if (!known || &known->sites() != setup_.sites(table).get()) {
    known = std::make_shared<Gauges>(setup_.sites(table), present);
  }
  return known;
}

Summary Engine::summary() {
  const runtime::Solver& measured = solver();
  const runtime::Measures measures = measured.measure();
  const runtime::Progress& progress = measured.progress();
  const bool is_single = setup_.request.precision == runtime::Precision::Single;
  Summary result{.backend = backend_->name(),
                 .precision = is_single ? Precision::Single : Precision::Double,
                 .ranks = ranks_->size(),
                 .dim = columns_.dim,
                 .order = measured.order(),
                 .elements = measured.census().cells,
                 .nodes = measured.census().nodes,
                 .volume = measures.volume,
                 .t = progress.t,
                 .steps = progress.steps,
                 .rejected = progress.rejected,
                 .rhs_evals = progress.rhs_evals,
                 .cache_hit = built_.cache_hit,
                 .compile_seconds = built_.compile_seconds,
                 .solve_seconds = record_.solve_seconds,
                 .max_viscosity = progress.max_viscosity,
                 .columns = {columns_.names.begin() + columns_.dim, columns_.names.end() - 1},
                 .backend_description = backend_->description(),
                 .most_elements = progress.most_cells,
                 .cell_evals = progress.cell_evals};
  if (measured.adapts()) {
    result.adapt_seconds = record_.adapt_seconds;
    // A difference, as a zero is written without a sign.
    if (setup_.lowered.law.floor) result.adapt_volume_change = 0 - progress.lost_volume;
  }
  for (std::size_t i = 0; i < result.columns.size(); ++i) {
    const std::string& name = result.columns[i];
    // An output that was added at a restart has no initial integral.
    const auto initial = record_.initial_integrals.find(name);
    result.integrals[name] = {initial == record_.initial_integrals.end() ? NAN : initial->second,
                              measures.integral[i]};
    result.range[name] = {measures.min[i], measures.max[i]};
    if (!measures.l1.empty())
      result.errors[name] = {measures.l1[i], measures.l2[i], measures.linf[i]};
  }
  const std::vector<double> row = monitors_.present_row(solver());
  for (std::size_t i = 1; i < row.size(); ++i) {
    result.monitor_columns.push_back(record_.monitors.columns[i]);
    result.monitors[record_.monitors.columns[i]] = row[i];
  }
  result.warnings = watch_.all();
  return result;
}

}  // namespace dgcc::api

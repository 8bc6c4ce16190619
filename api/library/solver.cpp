#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "api/library/engine.h"
#include "api/library/run.h"
#include "api/library/same_problem.h"

namespace dgcc {

struct Solver::Data : api::Engine {
  using Engine::Engine;

  Table gauge_rows(api::GaugeTable table, const char* setting) {
    if (setup().has_gauges(table)) return gauges(table)->table(gauges(table)->read());
    throw UsageError(fmt::format("the program has no '{}'; give it to Program::with", setting));
  }
};

Solver::Solver(const Program& program, const Options& options)
    : data_(std::make_unique<Data>(program, options)) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

int Solver::dim() const { return data_->columns().dim; }

std::vector<std::string> Solver::state_columns() const { return data_->columns().state_names(); }

std::optional<double> Solver::end() const { return data_->settings().end; }

std::string Solver::backend_description() const { return data_->backend().description(); }

std::vector<Diagnostic> Solver::warnings() const { return data_->watch().all(); }

void Solver::set(const std::string& name, const std::string& expression) {
  data_->set(name, expression);
}

void Solver::set(const std::string& name, double value) { set(name, api::literal(name, value)); }

void Solver::reset() { data_->reset(); }

void Solver::set_state(const std::function<void(const Point&, std::span<double>)>& state,
                       double t) {
  data_->set_state(state, t);
}

double Solver::time() const { return data_->time(); }

Step Solver::step() {
  const double until = end().value_or(std::numeric_limits<double>::infinity());
  if (time() >= until) {
    throw UsageError(fmt::format("the solution has reached its end, {}; set a later 'end'", until));
  }
  return data_->step(until);
}

void Solver::advance_to(double t, const Observer& observer) {
  api::require_same_time(data_->ranks(), "the time to advance to", t);
  if (!std::isfinite(t) || t < time()) {
    throw UsageError(fmt::format("cannot advance from t = {} to t = {}", time(), t));
  }
  while (time() < t) {
    const Step taken = data_->step(t);
    if (observer) observer(taken);
  }
}

RunResult Solver::run(const RunOptions& options) {
  api::require_same_run(data_->ranks(), options);
  return api::run(*data_, options);
}

Table Solver::gauges() const { return data_->gauge_rows(api::GaugeTable::Points, "gauges.points"); }

Table Solver::boundary_gauges() const {
  return data_->gauge_rows(api::GaugeTable::Boundary, "gauges.boundary");
}

Table Solver::sample(const std::vector<Point>& points) const {
  api::require_same_points(data_->ranks(), points);
  std::vector<runtime::CellPoint> located;
  for (const Point& point : points) {
    located.push_back(data_->locate(point, {}, fmt::format("point {}", located.size())));
  }
  return data_->sample(points, located);
}

Table Solver::state() const { return {data_->columns().names, nodal_rows(data_->solution())}; }

Summary Solver::summary() const { return data_->summary(); }

Table Solver::monitors() const {
  data_->solver();
  return {data_->record().monitors.columns, data_->record().monitors.rows};
}

Table Solver::latest_monitors() const {
  const std::span<const double> row = data_->monitors().last_row();
  return {data_->record().monitors.columns, {row.begin(), row.end()}};
}

bool Solver::should_stop() const { return data_->monitors().stop_holds(); }

double Solver::viscous_share() const { return data_->solver().viscous_share(); }

bool Solver::adapts() const { return data_->setup().adapting().is_on(); }

std::int64_t Solver::elements() const { return data_->solver().census().cells; }

void Solver::save_checkpoint(const std::filesystem::path& path) const {
  const bool is_finished = (end() && time() >= *end()) || should_stop();
  data_->save_checkpoint(path,
                         is_finished ? runtime::RunStatus::Finished : runtime::RunStatus::Running);
}

void Solver::load_checkpoint(const std::filesystem::path& path) { data_->load_checkpoint(path); }

}  // namespace dgcc

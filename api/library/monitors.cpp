#include "api/library/monitors.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/library/measurements.h"
#include "api/library/schedule.h"

namespace dgcc::api {
namespace {

// A residual has stopped falling once it has not gone below this share of its lowest value for so
// many steps, for a third of the run, and while the fastest wave crosses the mesh so many times.
constexpr double falling_share = 0.99;
constexpr double patient_steps = 1000;
constexpr double patient_crossings = 10;

/// A column that the rows lack is NaN.
std::vector<double> rows_under(const std::vector<std::string>& columns,
                               const runtime::MonitorRecord& record) {
  if (columns.empty() || record.columns.empty()) return {};
  const std::size_t count = record.rows.size() / record.columns.size();
  std::vector<double> rows(count * columns.size(), NAN);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::size_t old =
        std::ranges::find(record.columns, columns[column]) - record.columns.begin();
    for (std::size_t row = 0; row < count && old < record.columns.size(); ++row) {
      rows[row * columns.size() + column] = record.rows[row * record.columns.size() + old];
    }
  }
  return rows;
}

}  // namespace

Monitors::Monitors(const LawSetup& setup, runtime::MonitorRecord& record)
    : setup_(setup), record_(record), values_(setup.lowered.law, measuring().monitor_values) {
  for (const dsl::Field& monitor : measuring().monitors) {
    if (columns_.empty()) columns_.emplace_back("t");
    columns_.insert(columns_.end(), monitor.columns.begin(), monitor.columns.end());
  }
  if (!measuring().stop) return;
  stop_.emplace(setup.lowered.law, std::vector{*measuring().stop});
  stop_reads_ = setup.lowered.law.graph.inputs_of({*measuring().stop});
  domain_size_ = domain_size(*setup.request.mesh);
}

dsl::PointValues Monitors::survey(runtime::Solver& solver, bool for_row) {
  using enum runtime::Wanted;
  const bool needs_readings = for_row || (stop_reads_ & bit(dsl::Input::Reading)) != 0;
  auto [readings, residual] = solver.survey(needs_readings ? Everything : ResidualOnly);
  dsl::PointValues inputs{
      .time = solver.progress().t, .readings = std::move(readings), .residual = residual};
  stop_holds_ = stop_ && solver.progress().steps > 0 && (*stop_)(inputs)[0] != 0;
  return inputs;
}

std::vector<double> Monitors::row_from(const dsl::PointValues& inputs) const {
  std::vector<double> row{inputs.time};
  // Neither a zero nor a NaN is written with a sign.
  for (const double value : values_(inputs)) row.push_back(std::isnan(value) ? NAN : value + 0.0);
  return row;
}

std::vector<double> Monitors::present_row(runtime::Solver& solver) {
  return columns_.empty() ? std::vector<double>() : row_from(survey(solver, true));
}

std::span<const double> Monitors::last_row() const {
  return std::span(record_.rows).last(std::min(columns_.size(), record_.rows.size()));
}

void Monitors::begin(runtime::Solver& solver) {
  const bool has_new_columns = record_.columns != columns_;
  if (has_new_columns) record_.rows = rows_under(columns_, record_);
  record_.columns = columns_;
  has_warned_ = false;
  const dsl::PointValues inputs = survey(solver, !columns_.empty());
  if (columns_.empty() || !has_new_columns) return;
  if (!record_.rows.empty() && last_row()[0] != inputs.time) return;
  record_.rows.resize(record_.rows.size() - last_row().size());
  std::ranges::copy(row_from(inputs), std::back_inserter(record_.rows));
}

void Monitors::refresh(runtime::Solver& solver) {
  if (stop_) survey(solver, false);
}

double Monitors::limit(double t, double until) const {
  const std::optional<double> every = setup_.lowered.settings.monitor_every;
  return every && !columns_.empty() ? no_later_than(until, next_multiple(*every, t)) : until;
}

std::optional<Diagnostic> Monitors::after_step(runtime::Solver& solver, double before) {
  const std::optional<double> every = setup_.lowered.settings.monitor_every;
  const bool is_due = !columns_.empty() && (!every || next_multiple(*every, solver.progress().t) >
                                                          next_multiple(*every, before));
  const dsl::PointValues inputs = survey(solver, is_due);
  if (is_due) std::ranges::copy(row_from(inputs), std::back_inserter(record_.rows));
  return stop_ ? judge_residual(solver, inputs.residual) : std::nullopt;
}

std::optional<Diagnostic> Monitors::judge_residual(const runtime::Solver& solver, double residual) {
  const auto steps = static_cast<double>(solver.progress().steps);
  const double t = solver.progress().t;
  std::vector<double>& lowest = record_.lowest_residual;
  if (lowest.size() != 3 || residual < falling_share * lowest[0]) lowest = {residual, steps, t};
  const double value = lowest[0];
  const double step = lowest[1];
  const double travelled = (t - lowest[2]) * solver.fastest_wave();
  const bool has_stalled = steps - step >= std::max(patient_steps, step / 2) &&
                           (travelled == 0 || travelled >= patient_crossings * domain_size_);
  const bool waits_for_residual = (stop_reads_ & bit(dsl::Input::Residual)) != 0;
  const bool has_deadline = setup_.lowered.settings.end ||
                            (!waits_for_residual && (stop_reads_ & bit(dsl::Input::Time)) != 0);
  if (!has_stalled || has_deadline || stop_holds_ || std::exchange(has_warned_, true)) return {};
  const char* remedy = waits_for_residual && value > 0
                           ? "the solution may be unsteady, or a shock may keep it trembling. "
                             "Give an 'end', or ask for a larger residual"
                           : "give an 'end' too";
  return Diagnostic{
      Diagnostic::Severity::Warning, measuring().stop_place,
      fmt::format("the residual has stopped falling: it was {:.2g} at step {:.0f}, and "
                  "is {:.2g} at step {:.0f}, so this run may never stop; {}",
                  value, step, residual, steps, remedy)};
}

}  // namespace dgcc::api

#include "api/library/run_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "api/library/earlier_run.h"
#include "api/library/reports.h"
#include "api/library/run_pictures.h"
#include "api/library/same_problem.h"
#include "runtime/output/gather.h"
#include "runtime/output/own_files.h"
#include "runtime/output/picture.h"
#include "runtime/output/point_table.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

using runtime::RunStatus;

constexpr double history_seconds = 1;  // Between writes, so that a run can be watched.

/// The memory for a frame's values that wait for the background: the state's size, or this much.
constexpr std::size_t least_frame_room = 16 << 20;

bool is_result_name(std::string_view name) {
  return name == "summary.json" || name == "history.csv" || name == "final.csv" ||
         name == "samples.csv" || name == "final.png" || name == "solution.pvd";
}

}  // namespace

RunFiles::RunFiles(Engine& engine, const RunOptions& options) : engine_(engine), options_(options) {
  const runtime::Progress& progress = engine.solver().progress();
  double replaces_checkpoint = 0;
  runtime::together(engine.ranks(), [&] { read_sample_points(); });
  require_same_points(engine.ranks(), sample_positions_);
  on_first_rank(engine.ranks(), [&] { replaces_checkpoint = claim_folder(progress); });
  engine.ranks().maximum({&replaces_checkpoint, 1});
  engine.ranks().maximum({&lost_frames_, 1});
  if (lost_frames_ > 0) {
    engine.watch().add({Diagnostic::Severity::Warning,
                        {},
                        fmt::format("{} of the {} earlier frames were not found, and are left out",
                                    lost_frames_, engine.record().frames.size())});
  }
  gauges_.open();
  if (replaces_checkpoint != 0) save(RunStatus::Running);
  if (engine.record().frames.empty()) start_frame();
  last_frame_time() == engine.time() ? gauges_.add_frame() : gauges_.add_step();
}

void RunFiles::read_sample_points() {
  if (options_.sample_file.empty()) return;
  const int dim = engine_.columns().dim;
  for (const auto& [position, line] : runtime::read_point_table(options_.sample_file, dim)) {
    sample_positions_.push_back(position);
    sample_points_.push_back(engine_.locate(position, {.file = options_.sample_file, .line = line},
                                            fmt::format("the point in row {}", line)));
  }
}

bool RunFiles::claim_folder(const runtime::Progress& progress) {
  folder_.emplace(options_.folder, [&](std::string_view name) {
    if (name == "samples.csv") return !sample_points_.empty();
    if (name == runtime::monitors_name) return !engine_.record().monitors.columns.empty();
    if (name == "final.csv") return engine_.columns().dim == 1;
    return is_result_name(name) || runtime::is_frame_name(name) || name == checkpoint_name ||
           name == set_aside_name || gauges_.may_write(name);
  });
  const bool replaces_checkpoint = protect_earlier_run(options_, progress);
  folder_->remove_own([](std::string_view name) { return name == runtime::monitors_name; });
  std::error_code ignored;
  folder_->remove_own([&](std::string_view name) {
    return (is_result_name(name) || is_run_picture(name)) &&
           !equivalent(options_.folder / name, options_.sample_file, ignored);
  });

  runtime::RunRecord& record = engine_.record();
  const auto kept = folder_->keep_frames(record.frames, record.frames_folder);
  record.frames_folder = options_.folder;
  lost_frames_ = static_cast<double>(record.frames.size() - kept.size());
  frame_list_.emplace(path("solution.pvd"), kept);
  history_.emplace(path("history.csv"),
                   std::vector<std::string>{"step", "t", "dt", "max_viscosity"});
  history_->add(record.history);
  if (!record.monitors.columns.empty())
    monitors_.emplace(path(runtime::monitors_name), record.monitors);
  publish_tables();
  return replaces_checkpoint;
}

void RunFiles::publish_tables() {
  history_->publish();
  if (monitors_) monitors_->publish();
}

void RunFiles::add_to_history(const Step& step) {
  if (!history_) return;
  const std::array row = {static_cast<double>(step.number), step.t, step.dt, step.max_viscosity};
  std::vector<double>& rows = engine_.record().history;
  rows.insert(rows.end(), row.begin(), row.end());
  try {
    history_->add(row);
    if (step.number > 1 && since_history_.seconds() < history_seconds) return;
    publish_tables();
    since_history_ = {};
  } catch (const InputError&) {
    is_history_behind_ = true;
  }
}

void RunFiles::read_gauges() { write_gauges(&GaugeFiles::add_step); }

void RunFiles::write_gauges(void (GaugeFiles::*write)()) {
  try {
    (gauges_.*write)();
  } catch (const InputError& cause) {
    finish_frame();  // Or the checkpoint would lack it.
    write_or_save([&] { throw cause; });
  }
}

void RunFiles::add_frame() {
  finish_frame();
  write_or_save([&] {
    start_frame();
    gauges_.add_frame();
  });
}

void RunFiles::start_frame() {
  Moment moment;
  runtime::together(engine_.ranks(), [&] { moment = engine_.moment(); });
  const std::size_t room = std::max(least_frame_room, std::span(moment.nodal_values).size_bytes());
  const auto number = static_cast<int>(engine_.record().frames.size());
  pending_.emplace(Pending{std::move(moment),
                           engine_.record().tables,
                           {options_.folder, number, engine_.solution(), room}});
}

double RunFiles::last_frame_time() const {
  return pending_ ? pending_->moment.progress.t : engine_.record().frames.back().t;
}

void RunFiles::finish_frame() {
  write_gauges(&GaugeFiles::finish_step);
  if (!pending_) return;
  Pending pending = std::move(*pending_);
  pending_.reset();
  std::vector<runtime::Frame>& frames = engine_.record().frames;
  const auto finish = [&] {
    try {
      frames.push_back(pending.frame.finish());
    } catch (...) {
      engine_.return_to(pending.moment);
      engine_.record().tables = pending.tables;
      engine_.record().unwritten_gauges.clear();
      throw;
    }
  };
  // Before the first frame, the run has done nothing that a checkpoint would save.
  frames.empty() ? finish() : write_or_save(finish);
  pending.moment = {};
  write_or_save([&] { on_first_rank(engine_.ranks(), [&] { frame_list_->add(frames.back()); }); });
}

void RunFiles::write_checkpoint(RunStatus status) {
  finish_frame();
  save(status);
  write_or_save([&] { on_first_rank(engine_.ranks(), [&] { publish_tables(); }); });
  is_history_behind_ = false;
}

void RunFiles::save(RunStatus status) {
  gauges_.flush_to_disk();
  engine_.save_checkpoint(path(checkpoint_name), status);
  saved_steps_ = engine_.solver().progress().steps;
}

void RunFiles::write_or_save(const std::function<void()>& write) {
  try {
    write();
  } catch (const InputError& cause) {
    std::vector<Diagnostic> all = cause.diagnostics();
    try {
      if (saved_steps_ != engine_.solver().progress().steps) save(RunStatus::Failed);
      all.push_back({Diagnostic::Severity::Note,
                     {},
                     fmt::format("the state at t = {:.6g} is saved; to resume, add --restart '{}'",
                                 engine_.time(), path(checkpoint_name).string())});
    } catch (const InputError& error) {
      all.insert(all.end(), error.diagnostics().begin(), error.diagnostics().end());
    }
    throw InputError(all);
  }
}

Summary RunFiles::write_results(RunStatus status) {
  write_checkpoint(status);
  Summary summary;
  write_or_save([&] {
    write_final_files();
    write_run_pictures(engine_, options_, status);
    // Last, so that whoever waits for it finds all the rest.
    summary = engine_.summary();
    summary.ended_by = status != RunStatus::Finished     ? status_name(status)
                       : engine_.monitors().stop_holds() ? "stop"
                                                         : "end";
    on_first_rank(engine_.ranks(),
                  [&] { runtime::write_file(path("summary.json"), to_json(summary, status)); });
  });
  return summary;
}

void RunFiles::write_final_files() {
  const runtime::Solution solution = engine_.solution();
  if (engine_.record().frames.back().t != engine_.time()) {
    const auto frame = write_frame(options_.folder, runtime::Frame::off_schedule, solution);
    on_first_rank(solution.ranks, [&] { frame_list_->add(frame); });
  }
  on_first_rank(solution.ranks, [&] { frame_list_->trim(); });
  if (const auto row = engine_.monitors().present_row(engine_.solver()); !row.empty()) {
    on_first_rank(solution.ranks, [&] { monitors_->finish(row); });
  }
  gauges_.add_last();
  if (solution.columns.dim == 1) write_nodal_csv(path("final.csv"), solution);
  if (!sample_points_.empty()) {
    const Table table = engine_.sample(sample_positions_, sample_points_);
    on_first_rank(solution.ranks,
                  [&] { runtime::write_csv(path("samples.csv"), table.columns, table.values); });
  }
  write_picture(path("final.png"), solution);
}

}  // namespace dgcc::api

#pragma once

#include <optional>
#include <vector>

#include "api/library/engine.h"
#include "api/library/gauge_files.h"
#include "api/library/monitor_file.h"
#include "runtime/output/csv.h"
#include "runtime/output/frame_list.h"
#include "runtime/output/output_folder.h"

namespace dgcc::api {

/// The files of one run. All members but those of the history are collective. When a file cannot be
/// written, they try to leave a checkpoint of the present state before they throw InputError.
class RunFiles {
 public:
  /// Reads the sample points and claims the folder, so that it fails before the solve if it will
  /// fail at all. Of an earlier run's files, only this run's own frames stay.
  RunFiles(Engine& engine, const RunOptions& options);

  void add_to_history(const Step& step);
  /// True if its last rows could not be written. The next checkpoint tries again, and reports it.
  bool is_history_behind() const { return is_history_behind_; }
  /// After a step.
  void read_gauges();
  /// Starts a frame, which is written in the background. All that follow first finish it.
  void add_frame();
  double last_frame_time() const;
  /// True once this rank's `finish_frame` has work, and need not wait for it. Not collective.
  bool is_frame_ready() const { return pending_ && pending_->frame.is_ready(); }
  /// Lists the frame in the background, if any. If it could not be written, the solve goes back to
  /// its time, so that a restart can write it.
  void finish_frame();
  void write_checkpoint(runtime::RunStatus status);
  /// The checkpoint comes first, as a job that is being ended may have little time left.
  Summary write_results(runtime::RunStatus status);

 private:
  struct Pending {
    Moment moment;
    std::map<std::string, double> tables;  ///< The record's, at that moment.
    runtime::PendingFrame frame;
  };

  void read_sample_points();
  /// Rank 0's part of the constructor. True if the folder's checkpoint has to be replaced.
  bool claim_folder(const runtime::Progress& progress);
  /// The history comes first, as monitors.csv is known by it.
  void publish_tables();
  void write_gauges(void (GaugeFiles::*write)());
  void start_frame();
  void write_final_files();
  void save(runtime::RunStatus status);
  void write_or_save(const std::function<void()>& write);
  std::filesystem::path path(const char* name) const { return options_.folder / name; }

  Engine& engine_;
  const RunOptions& options_;
  std::vector<Point> sample_positions_;
  std::vector<runtime::CellPoint> sample_points_;
  std::int64_t saved_steps_ = -1;  ///< At the last checkpoint.

  // On rank 0 alone:
  std::optional<runtime::OutputFolder> folder_;
  std::optional<runtime::CsvFile> history_;
  std::optional<MonitorFile> monitors_;
  double lost_frames_ = 0;  ///< Of those before a restart.
  Stopwatch since_history_;
  bool is_history_behind_ = false;
  std::optional<runtime::FrameList> frame_list_;

  GaugeFiles gauges_{engine_, options_.folder};
  std::optional<Pending>
      pending_;  ///< Last, so that its thread ends before the folder is unlocked.
};

}  // namespace dgcc::api

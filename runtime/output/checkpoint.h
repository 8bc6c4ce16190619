#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "runtime/output/frames.h"
#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// How a run stood when a checkpoint was written. The numbers are part of the file format.
enum class RunStatus { Running = 0, Finished = 1, StepLimit = 2, Interrupted = 3, Failed = 4 };

/// What the monitors have shown, on every rank.
struct MonitorRecord {
  std::vector<std::string> columns;  ///< From `t` on; empty without monitors.
  std::vector<double> rows;
  std::vector<double> lowest_residual;  ///< Its value, step and time; empty without one.
};

/// What a run remembers beside the solver's own state.
struct RunRecord {
  double solve_seconds = 0;
  double adapt_seconds = 0;  ///< A part of those.
  std::map<std::string, double> initial_integrals;
  std::map<std::string, double> params;
  std::multimap<std::string, std::string> data_files;  ///< Their digests. Older files have none.
  std::map<std::string, double> tables;                ///< How far the tables of gauges have come.
  std::vector<double> unwritten_gauges;  ///< Rows that found no room there. Only rank 0 has them.
  std::string watch;  ///< The warnings so far, and the counts behind them. Older files have none.
  std::vector<double> history;  ///< The rows of `history.csv`. Only rank 0 has them.
  MonitorRecord monitors;
  std::vector<Frame> frames;
  std::filesystem::path frames_folder;  ///< Not stored: they lie beside the checkpoint.
};

struct CheckpointHeader {
  RunStatus status = RunStatus::Running;
  double t = 0;
  std::int64_t steps = 0;
};

struct Checkpoint {
  Progress progress;
  std::vector<std::uint8_t> levels;  ///< Under `adapt`, of all ranks' cells.
  /// These two have this rank's cells; or under `adapt`, a range for `move_to_owners`.
  std::vector<double> nodal_values;
  SavedStatistics statistics;
  RunRecord record;
};

/// Collective. One file, in the mesh's order of cells, whatever the ranks, threads and device.
void write_checkpoint(const std::filesystem::path& path, const Solution& solution,
                      const Adapting& adapting, const RunRecord& record, RunStatus status);

/// Collective. InputError, naming the difference, unless the file fits the solution's mesh, state
/// and order, and its levels are within `adapting`.
Checkpoint read_checkpoint(const std::filesystem::path& path, const Solution& solution,
                           const Adapting& adapting);

/// For a checkpoint whose levels describe no mesh that the solver can take up.
InputError damaged_levels(const std::filesystem::path& path);

/// InputError for a damaged file or a newer format.
CheckpointHeader read_checkpoint_header(const std::filesystem::path& path);

}  // namespace dgcc::runtime

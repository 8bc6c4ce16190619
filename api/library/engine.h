#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <optional>

#include "api/backend.h"
#include "api/library/gauges.h"
#include "api/library/law_setup.h"
#include "api/library/monitors.h"
#include "api/library/table_corners.h"
#include "api/library/watch.h"
#include "runtime/mesh/locator.h"
#include "runtime/output/checkpoint.h"

namespace dgcc::api {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// What a solve needs to go back to an earlier step.
struct Moment {
  runtime::Progress progress;
  std::vector<double> nodal_values;
  std::size_t history_size = 0;
  std::string watch;
  runtime::SavedStatistics statistics;
  std::size_t monitor_values = 0;
  std::vector<double> lowest_residual;
  std::vector<std::uint8_t> levels;  ///< Under `adapt`, of this rank's cells.
};

/// What stands behind a public Solver: the joined parts, and the record of the solve so far.
class Engine {
 public:
  Engine(const Program& program, const Options& options);

  const LawSetup& setup() const { return setup_; }
  const dsl::Settings& settings() const { return setup_.lowered.settings; }
  const runtime::Columns& columns() const { return columns_; }
  const std::vector<KernelWork>& kernel_work() const { return built_.work; }
  Backend& backend() { return *backend_; }
  runtime::Communicator& ranks() { return *ranks_; }
  runtime::RunRecord& record() { return record_; }
  Watch& watch() { return watch_; }
  /// For timings: steps then do nothing else.
  void stop_watching() { is_watching_ = false; }

  /// These start from the initial data if nothing else has given a state.
  runtime::Solver& solver();
  runtime::Solution solution() { return {solver(), columns_, *ranks_}; }
  Monitors& monitors() {
    solver();
    return monitors_;
  }
  double time() { return solver().progress().t; }

  void set(const std::string& name, const std::string& expression);
  /// For a program that names no integrator. Chebyshev steps still replace it where they pay.
  void use_pair(dsl::Integrator pair);
  void reset();
  void set_state(const std::function<void(const Point&, std::span<double>)>& state, double t);
  /// Warns of each param that had another value in the checkpoint, and of each changed data file.
  void load_checkpoint(const std::filesystem::path& path);
  void save_checkpoint(const std::filesystem::path& path, runtime::RunStatus status);

  Moment moment();
  /// Collective.
  void return_to(const Moment& moment);

  Step step(double until);

  /// InputError at `place` for a position outside the mesh.
  runtime::CellPoint locate(const Point& position, const Place& place, const std::string& which);
  Table sample(const std::vector<Point>& positions, const std::vector<runtime::CellPoint>& points);
  /// Collective.
  std::shared_ptr<Gauges> gauges(GaugeTable table);
  Summary summary();

 private:
  void begin_record();
  /// Collective. Continues on the solver's mesh. Under `adapt`, the ranks may give any consecutive
  /// ranges of its values. Returns as `Solver::resume` does.
  std::vector<int> resume(std::vector<double> nodal_values, const runtime::Progress& progress,
                          runtime::SavedStatistics statistics);
  /// Without `initial`, the state that was put in stands for the initial data.
  void measure_given_state(std::optional<double> known_wavespeed);
  std::map<std::string, double> params() const;

  LawSetup setup_;
  runtime::Columns columns_;
  std::shared_ptr<runtime::Communicator> ranks_;
  std::unique_ptr<Backend> backend_;
  BuiltSolver built_;
  std::array<std::shared_ptr<Gauges>, 2> gauges_;
  std::optional<runtime::Locator> locator_;
  runtime::RunRecord record_;
  Monitors monitors_{setup_, record_.monitors};
  TableCorners table_corners_{setup_.lowered.law};
  Watch watch_{setup_, *ranks_};
  bool is_watching_ = true;
  bool has_state_ = false;
};

}  // namespace dgcc::api

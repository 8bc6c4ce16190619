// dgcc compiles a conservation law, written in its own language, and solves it.
//
// Failures are the exceptions of dgcc/error.h. The library never prints, exits or touches signals.
// Different objects may be used on different threads at once; one Solver, on one thread at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "dgcc/error.h"
#include "dgcc/plot.h"

#pragma GCC visibility push(default)

namespace dgcc {

std::string version();

using Point = std::array<double, 3>;  ///< Unused axes are zero.

/// A parsed `.claw` program. It never changes, and is cheap to copy.
class Program {
 public:
  static Program from_file(const std::filesystem::path& path);
  /// `name` stands in messages. Relative paths in the text start at `folder`.
  static Program from_text(const std::string& text, const std::string& name = "program.claw",
                           const std::filesystem::path& folder = {});

  /// A copy with another value for a param or a `name = value` setting, as `--set` gives.
  [[nodiscard]] Program with(const std::string& name, const std::string& expression) const;
  [[nodiscard]] Program with(const std::string& name, double value) const;

 private:
  friend struct Internals;
  Program() = default;
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// A straight-sided mesh in memory. Indices count from 0.
struct MeshArrays {
  int dim = 0;
  std::vector<Point> points;
  /// Each cell's corners, whose number tells its shape. Those of a quad run around it; those of a
  /// hex, around one face and then likewise around the opposite one.
  std::vector<std::vector<int>> cells;
  /// The corners of each face of each named boundary.
  std::map<std::string, std::vector<std::vector<int>>> boundaries;
  /// The cells of each named region. A cell may be in several.
  std::map<std::string, std::vector<int>> regions = {};
};

/// The processes that share a solve: by default, this one alone. With more, they all make the same
/// calls in the same order, and get the same results and exceptions. See also dgcc/mpi.h.
class Ranks {
 public:
  /// For dgcc/mpi.h: a communicator as `MPI_Comm_c2f` numbers it.
  static Ranks from_mpi_handle(int handle);

  int rank() const;
  int size() const;

 private:
  friend struct Internals;
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// The whole of a `main` that knows nothing of MPI. `body` runs on all the ranks that `mpiexec` or
/// `srun` started, or on this process alone, and gives an exit status. An exception on any rank
/// ends them all: this function alone prints it, once, and gives its exit status.
int run_main(const std::function<int(const Ranks&)>& body);
/// The same on this process alone, even under a launcher, as `run_main` is with `DGCC_ALONE=1`.
int run_main_alone(const std::function<int(const Ranks&)>& body);

enum class Backend { Auto, Cpu, Cuda };
enum class Precision { Double, Single };

/// Where and on what a program is solved.
struct Options {
  Backend backend = Backend::Auto;
  int device = -1;  ///< A GPU's number; -1 chooses one.
  Precision precision = Precision::Double;
  int threads = 0;  ///< 0 takes every core that the process may use.
  int lanes = 0;    ///< Elements in a block of the kernels; 0 suits the device.
  int refine = 0;   ///< How many times the mesh width is halved.
  /// Either of these replaces the program's `mesh`.
  std::filesystem::path mesh_file;
  std::optional<MeshArrays> mesh_arrays;
  Ranks ranks;
};

/// Rows of numbers. A vector has a column for each entry: `m_x`, `m_y`.
struct Table {
  std::vector<std::string> columns;
  std::vector<double> values;  ///< Row after row.

  std::size_t rows() const { return columns.empty() ? 0 : values.size() / columns.size(); }
  double at(std::size_t row, const std::string& name) const;
  std::vector<double> column(const std::string& name) const;
};

/// An accepted time step.
struct Step {
  std::int64_t number = 0;  ///< From 1.
  double t = 0;             ///< Where it ended.
  double dt = 0;
  double max_viscosity = 0;
};
using Observer = std::function<void(const Step&)>;

/// What `summary.json` holds. Maps are keyed by the columns of the state and the outputs.
struct Summary {
  struct Integral {
    double initial = 0, final = 0;
  };
  struct Range {
    double min = 0, max = 0;
  };
  struct Norms {
    double l1 = 0, l2 = 0, linf = 0;  ///< Not divided by the volume.
  };

  std::string backend;  ///< `cpu` or `cuda`.
  Precision precision = Precision::Double;
  int ranks = 1, dim = 0, order = 0;
  std::int64_t elements = 0;  ///< At the time `t`, like `nodes`.
  std::int64_t nodes = 0;     ///< The basis functions of one variable.
  double volume = 0, t = 0;
  std::int64_t steps = 0, rejected = 0, rhs_evals = 0;
  bool cache_hit = false;
  double compile_seconds = 0;
  double solve_seconds = 0;          ///< Time stepping alone.
  double max_viscosity = 0;          ///< Over the whole run.
  std::vector<std::string> columns;  ///< The maps' keys, in the program's order.
  std::map<std::string, Integral> integrals;
  std::map<std::string, Range> range;
  std::map<std::string, Norms> errors;       ///< Empty without an exact solution.
  std::string backend_description;           ///< As Solver gives it. It is not in the file.
  std::vector<Diagnostic> warnings;          ///< As Solver gives them.
  std::vector<std::string> monitor_columns;  ///< The keys of `monitors`, in the program's order.
  std::map<std::string, double> monitors;    ///< At the time `t`.
  /// Why a run ended: `end`, `stop`, `step_limit`, `interrupted` or `failed`. Only `run` gives it.
  std::string ended_by;
  std::int64_t most_elements = 0;
  std::int64_t cell_evals = 0;          ///< How many times any cell's rate was computed.
  std::optional<double> adapt_seconds;  ///< Under `adapt`: its part of `solve_seconds`.
  /// Under `adapt`, for water on a floor: the volume that was added to keep shores at rest.
  std::optional<double> adapt_volume_change;
};

/// How `Solver::run` fills a folder.
struct RunOptions {
  std::filesystem::path folder;
  std::filesystem::path sample_file;  ///< A table of points, for `samples.csv`.
  std::filesystem::path restart;      ///< A checkpoint to continue from.
  std::optional<std::int64_t> steps;  ///< Ends early, after this many more accepted steps.
  double checkpoint_seconds = 300;    ///< Between checkpoints; 0 leaves only the last.
  bool overwrite = false;             ///< Replaces an unfinished run's checkpoint.
  Observer observer;
  std::function<bool()> interrupted;  ///< Polled at each step: true ends the run, resumably.
  /// On rank 0, for each warning that `Solver::warnings` could not give before the first step.
  std::function<void(const Diagnostic&)> on_warning;
  bool animation = true;  ///< Draws `animation.webp`, if there are frames between the ends.
};

struct RunResult {
  enum class Ending { Finished, StepLimit, Interrupted };
  Ending ending = Ending::Finished;
  Summary summary;
};

/// One program, compiled for one mesh and device, with its solution. Unless it is given another,
/// the solution starts from the program's `initial` when it is first needed.
class Solver {
 public:
  explicit Solver(const Program& program, const Options& options = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  int dim() const;
  std::vector<std::string> state_columns() const;
  std::optional<double> end() const;
  /// Which back end is in use and, for `Auto`, why.
  std::string backend_description() const;
  /// The compiler's warnings; as warnings, what `check` finds; and what the steps so far have
  /// shown.
  std::vector<Diagnostic> warnings() const;

  /// Changes a param, `end`, `tolerance`, `integrator`, `viscosity.scale`, `frames`, `frames.every`
  /// or `monitor.every` from the present time on. Nothing is compiled.
  void set(const std::string& name, const std::string& expression);
  void set(const std::string& name, double value);

  /// Starts again at time 0, from `initial`.
  void reset();
  /// Starts again at time `t`. The function fills in the state's columns at a position.
  void set_state(const std::function<void(const Point&, std::span<double>)>& state, double t = 0);

  double time() const;
  /// One accepted step, which does not pass `end`. After a SolutionError the last good state stays.
  Step step();
  /// Steps until the time is exactly `t`.
  void advance_to(double t, const Observer& observer = {});
  /// Steps to `end`, or until `stop` holds, and writes what the `dgcc` command does, even before
  /// throwing SolutionError.
  RunResult run(const RunOptions& options);

  /// The rows that `gauges.csv` and `boundary.csv` would get at the present time. UsageError unless
  /// the program gives `gauges.points`, or `gauges.boundary`.
  Table gauges() const;
  Table boundary_gauges() const;

  /// The position, the state, the outputs and `nu`, in a row for each point.
  Table sample(const std::vector<Point>& points) const;
  /// The same columns at the nodes of this rank's elements.
  Table state() const;
  Summary summary() const;
  /// `t` and the monitors' columns, as `monitors.csv` has them, since the start.
  Table monitors() const;
  /// The last row of those. Unlike most calls, it may be made on some ranks only, as by an
  /// observer.
  Table latest_monitors() const;
  /// Whether the program's `stop` holds. It never does before the first step.
  bool should_stop() const;
  /// The share of this rank's elements that have any viscosity.
  double viscous_share() const;
  /// Whether the mesh changes as the solution needs, by `adapt`.
  bool adapts() const;
  /// On all ranks, at present. Once there is a state, this too may be called on some ranks only.
  std::int64_t elements() const;

  void save_checkpoint(const std::filesystem::path& path) const;
  void load_checkpoint(const std::filesystem::path& path);

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

/// Checks a law without solving it. Faults throw InputError; the result is the warnings.
std::vector<Diagnostic> check(const Program& program, const Options& options = {});

enum class Target { Cpu, Cuda, Ptx, Cubin };

/// Every kernel of a solve, as source, PTX or a cubin's bytes. `arch` serves all but `Cpu`.
std::string emit(const Program& program, Target target, const std::string& arch = "sm_80",
                 const Options& options = {});

/// A solve of a convergence study.
struct ConvergenceLevel {
  int level = 0;  ///< Halvings of the mesh width.
  Summary summary;
  /// The orders observed since the level before. Empty at level 0.
  std::map<std::string, Summary::Norms> rates;
};

struct ConvergenceOptions {
  std::vector<int> orders;  ///< Empty for the program's own.
  int levels = 4;
  std::filesystem::path folder;  ///< If given, receives the tables and the plot.
  std::function<void(const ConvergenceLevel&)> observer;
  /// Hears each warning once: of single precision before any solve, and others after their level.
  std::function<void(const Diagnostic&)> on_warning = nullptr;
};

/// Solves a program that has an exact solution on ever finer meshes, at each order.
std::vector<ConvergenceLevel> converge(const Program& program, const ConvergenceOptions& study,
                                       const Options& options = {});

struct Benchmark {
  struct Kernel {
    std::string name;
    std::int64_t launches = 0;
    double seconds = 0, flops = 0, bytes = 0;  ///< For one launch.
  };

  Summary summary;
  std::int64_t steps = 0;      ///< That were timed.
  double ns_per_node_rhs = 0;  ///< Over whole steps.
  std::vector<Kernel> kernels;
  double peak_flops = 0, peak_bytes = 0;  ///< In a second, as measured on this device.
};

struct BenchmarkOptions {
  double seconds = 1;                 ///< How long to step for,
  std::optional<std::int64_t> steps;  ///< or how many steps to time.
  std::filesystem::path folder;       ///< If given, receives `bench.json`.
};

Benchmark bench(const Program& program, const BenchmarkOptions& plan = {},
                const Options& options = {});

}  // namespace dgcc

#pragma GCC visibility pop

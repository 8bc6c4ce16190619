#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "runtime/mesh/mesh.h"
#include "runtime/solver/problem.h"
#include "templates/shared/tallies.h"

namespace dgcc::runtime {

struct SolverParts;

/// How far a run has come. With the nodal values, it continues the run to the same bits.
struct Progress {
  double t = 0;
  std::int64_t steps = 0;
  std::int64_t rejected = 0;
  std::int64_t rhs_evals = 0;
  double max_viscosity = 0;             ///< Over the whole run.
  std::vector<double> memory;           ///< What step control and the detector carry between steps.
  std::vector<double> residual_memory;  ///< Empty unless the program has a residual.
};

/// The statistics over time, as a checkpoint holds them.
struct SavedStatistics {
  struct Entry {
    std::string name;  ///< As MeasuringSummary has it.
    double from = 0;   ///< As the program asked.
    double start = 0;  ///< From when it is in fact taken.
  };

  std::vector<Entry> entries;
  std::vector<double> values;  ///< [owned cell][node][entry][kernels::Kept]

  /// The values at one node.
  int width() const { return static_cast<int>(entries.size()) * kernels::Kept::entries; }
};

/// What a survey takes.
enum class Wanted { Everything, ResidualOnly };

/// What monitors are made from.
struct Surveyed {
  std::vector<double> readings;
  double residual = 0;
};

struct StepReport {
  double dt = 0;
  double max_viscosity = 0;  ///< The largest nu at the new time.
  double stable_dt = 0;      ///< The pair's longest stable step there.
};

/// Over all ranks. Columns are the state's, then the outputs'.
struct Measures {
  double volume = 0;
  std::vector<double> integral, min, max;
  std::vector<double> l1, l2, linf;  ///< Against the exact solution; empty without one.
};

/// Whether an evaluation has the columns of an exact solution, where the law has one.
enum class Exact { Included, Omitted };

struct KernelTime {
  std::string name;
  std::int64_t launches = 0;
  double seconds = 0;
};

/// Advances one law on one mesh. With several ranks, the members marked collective are called by
/// all of them, and throw the same error on all of them.
class Solver {
 public:
  explicit Solver(SolverParts parts);
  ~Solver();

  const Mesh& mesh() const;
  int order() const;
  /// This rank's cells, rising.
  std::span<const std::int32_t> owned_cells() const;
  /// Where a cell of this shape keeps its values, in the order of `lattice(shape, order)`.
  std::vector<Point> reference_nodes(Shape shape) const;

  /// Collective. Takes effect from the present time.
  void set_controls(const Controls& controls);

  /// Collective. Projects the law's initial data and starts at time 0; InputError if inadmissible.
  void start();
  /// Collective. The same from a function, which fills in the state at a position.
  void start(const std::function<void(const Point&, std::span<double>)>& state, double t);
  /// Collective. Continues from what `nodal_values`, `progress` and `statistics` gave. Returns the
  /// numbers of the statistics that are not among those, and begin now.
  std::vector<int> resume(std::span<const double> nodal_values, const Progress& progress,
                          const SavedStatistics& statistics = {});

  /// Collective. One accepted step, which lands exactly on `until` or leaves no sliver before it.
  /// After a SolutionError, or an InputError for boundary data, the last good state is still held.
  StepReport step(double until);
  /// Collective. The next `step` raises `stop_requested` on all ranks if `stop` is set on any, at
  /// no extra reduction. The largest value wins.
  void request_stop(int stop);
  int stop_requested() const;

  const Progress& progress() const;
  /// In the present state, on any rank.
  double fastest_wave() const;
  /// [owned cell][node][state column].
  std::vector<double> nodal_values() const;
  /// The share of this rank's cells with any viscosity. It copies from the device.
  double viscous_share() const;
  /// While on, the limiter marks the cells that it changes, for `treated_cells`.
  void watch_limiter(bool on);
  /// Of this rank's cells. It copies from the device.
  TreatedCells treated_cells() const;

  /// What `evaluate` gives at a point: the position (dim), the state, the outputs, nu, and then,
  /// with an exact solution, its state and outputs.
  int evaluated_columns() const;
  /// [point][column], at points of owned cells, without the exact solution.
  std::vector<double> evaluate(std::span<const CellPoint> points) const;
  /// A function that gives the same for the state of the moment, at a small part of the cost. It
  /// keeps the points' weights on the device, and must not outlive the solver.
  std::function<std::vector<double>()> evaluator_at(std::span<const CellPoint> points) const;
  /// [cell][point][column], at the same reference points of owned cells of one shape.
  std::vector<double> evaluate(std::span<const std::int32_t> cells,
                               std::span<const Point> reference_points, Exact exact) const;
  /// Collective.
  Measures measure() const;
  /// Collective. The integrals alone, at a fraction of the cost.
  std::vector<double> integrals() const;

  /// Collective. A residual is relative to the largest that a call has seen since the start.
  Surveyed survey(Wanted wanted);
  SavedStatistics statistics() const;

  /// While on, every launch is waited for and timed.
  void time_kernels(bool on);
  std::vector<KernelTime> kernel_times() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/mesh/mesh.h"
#include "runtime/solver/problem.h"
#include "templates/shared/tallies.h"

namespace dgcc::runtime {

struct SolverParts;
struct SolverState;

/// How far a run has come. With the nodal values, it continues the run to the same bits.
struct Progress {
  double t = 0;
  std::int64_t steps = 0;
  std::int64_t rejected = 0;
  std::int64_t rhs_evals = 0;
  double max_viscosity = 0;             ///< Over the whole run.
  std::vector<double> memory;           ///< What step control and the detector carry between steps.
  std::vector<double> residual_memory;  ///< Empty unless the program has a residual.
  std::int64_t cell_evals = 0;          ///< On all ranks.
  std::int64_t most_cells = 0;
  double travelled =
      0;  ///< The cells that waves may have crossed since the mesh was last looked at.
  double lost_volume =
      0;  ///< What adapting has taken from the water on a floor, to keep it at rest.
};

/// Of the present mesh. Under `adapt`, each rank's cells follow those of the rank before.
struct Census {
  std::int64_t cells = 0;  ///< On all ranks.
  std::int64_t nodes = 0;
  std::int64_t version = 0;         ///< It changes whenever the mesh does, or its cells' owners.
  bool is_short_of_memory = false;  ///< At some time, cells were left unrefined for lack of it.
  double adapting_seconds = 0;      ///< Within steps, since the solver was made.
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

  /// The mesh that the solver was given, which every rank has whole.
  const Mesh& coarse_mesh() const;
  /// The one that cells' numbers refer to, until the next step, start or `set_levels`. Under
  /// `adapt` it has only this rank's cells and their neighbours, and no sides or regions.
  const Mesh& mesh() const;
  bool adapts() const;
  const Census& census() const;
  /// Where a point of the coarse mesh lies in `mesh()`, on the one rank that owns it.
  std::optional<CellPoint> find(const CellPoint& in_coarse) const;
  /// How many times each owned cell has been halved; all 0 without `adapt`.
  std::vector<std::uint8_t> levels() const;
  /// Collective, before `resume`. Takes up the mesh of all ranks' `levels` in turn. If those
  /// describe no refinement of the coarse mesh, it returns false and changes nothing.
  bool set_levels(std::span<const std::uint8_t> levels);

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
  std::unique_ptr<SolverState> state_;
};

}  // namespace dgcc::runtime

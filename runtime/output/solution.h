#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "runtime/parallel/communicator.h"
#include "runtime/solver/solver.h"

namespace dgcc::runtime {

/// A state variable or an output, as a run of columns.
struct FieldColumns {
  std::string name;
  int first = 0;
  int count = 1;
  bool is_vector = false;
};

/// What `Solver::evaluate` gives, by name.
struct Columns {
  int dim = 0;
  int components = 0;                ///< Of the state.
  std::vector<std::string> names;    ///< The position, the state, the outputs and `nu`.
  std::vector<FieldColumns> fields;  ///< The state, then the outputs.
  std::vector<int> plotted;          ///< Into `fields`.
  bool has_exact = false;

  int size() const { return static_cast<int>(names.size()); }
  int nu() const { return size() - 1; }
  /// Where the exact value of a column of the state or the outputs is.
  int exact(int column) const { return column - dim + size(); }
  std::vector<std::string> state_names() const {
    return {names.begin() + dim, names.begin() + dim + components};
  }
};

/// All that the writers of files need. Each rank sees its own cells.
struct Solution {
  const Solver& solver;
  const Columns& columns;
  Communicator& ranks;
};

/// Those of this rank's cells that have a shape, rising.
struct ShapeCells {
  Shape shape = Shape::Interval;
  std::vector<std::int32_t> cells;
};
std::vector<ShapeCells> cells_by_shape(const Solver& solver);

/// Evaluates at the same points of cells of one shape, a few cells at a time so that little memory
/// is needed. The visitor gets [cell][point][evaluated column].
void for_each_batch(const Solver& solver, std::span<const std::int32_t> cells,
                    std::span<const Point> points, Exact exact,
                    const std::function<void(std::vector<double>)>& visit);

/// [owned cell][node][named column].
std::vector<double> nodal_rows(const Solution& solution);

/// Reads the solution at points of the coarse mesh, on any rank. Both members are collective.
class Sampler {
 public:
  /// Points that are read often have their weights kept on the device.
  enum class Use { Once, Often };

  Sampler(const Solution& solution, std::span<const CellPoint> points, Use use);

  /// [point][named column], on every rank.
  std::vector<double> rows();

 private:
  void find_points();

  Solution solution_;
  std::vector<CellPoint> points_;
  Use use_;
  std::int64_t mesh_version_ = 0;                ///< Which the points were found in.
  std::vector<std::vector<std::byte>> numbers_;  ///< Of each rank's points.
  std::function<std::vector<double>()> own_rows_;
};

inline std::vector<double> sample_rows(const Solution& solution,
                                       std::span<const CellPoint> points) {
  return Sampler(solution, points, Sampler::Use::Once).rows();
}

/// The basis functions of one variable in a cell.
int node_count(Shape shape, int order);

}  // namespace dgcc::runtime

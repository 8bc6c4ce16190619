#pragma once

#include <functional>
#include <span>
#include <vector>

#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

/// Where results arrive. It is kept, as fresh memory takes longer to map than to fill.
struct EvaluationSpace {
  /// Fails unless the device has room for it, so that a solve which starts can write its results.
  explicit EvaluationSpace(const SolverParts& parts);

  DeviceArray on_device;
  Scalars on_host;
  DeviceAddress statistics = 0;  ///< For the outputs that read them.
};

/// Reads a state at points of this rank's cells. Solver::evaluate describes the results.
class Evaluator {
 public:
  Evaluator(const CellLayout& layout, const SpatialOperator& spatial, EvaluationSpace& space,
            DeviceAddress state, double t, Exact exact)
      : layout_(layout),
        spatial_(spatial),
        space_(space),
        state_(state),
        t_(t),
        with_exact_(exact == Exact::Included && layout.parts.law.has_exact) {}

  bool has_exact() const { return with_exact_; }
  void omit_exact() { with_exact_ = false; }
  int columns() const;

  std::vector<double> at(std::span<const CellPoint> points) const;
  std::vector<double> at(std::span<const std::int32_t> cells, std::span<const Point> points) const;

  /// The reference points of one kind of element, on the device.
  struct Table {
    int element;
    int points;
    DeviceArray weights;
  };
  Table table(int element, std::span<const Point> points) const;
  /// Writes [cell][point][column] for cells of the table's kind; `rows[i]` is where cell i goes.
  void fill(const Table& table, std::span<const std::int32_t> cells,
            std::span<double* const> rows) const;

  /// Some of a list's points, in cells of one kind.
  struct ScatteredPart {
    Table table{};
    std::vector<unsigned> pairs;
    std::vector<std::size_t> rows;  ///< In the list.
    std::vector<int> lanes;
  };
  void for_each_part(std::span<const CellPoint> points,
                     const std::function<void(ScatteredPart)>& visit) const;
  /// Writes its rows of [point][column].
  void fill(const ScatteredPart& part, std::span<double> values) const;

 private:
  /// [pair][column][lane], for (block, table row) pairs. Valid until the next run.
  const Scalars& run(const Table& table, const std::vector<unsigned>& pairs) const;
  void copy_lane(const Scalars& results, std::size_t pair, int lane, double* to) const;

  const CellLayout& layout_;
  const SpatialOperator& spatial_;
  EvaluationSpace& space_;
  DeviceAddress state_;
  double t_;
  bool with_exact_;
};

enum class Measured { Everything, IntegralsOnly };

/// Collective.
Measures measure_solution(const CellLayout& layout, Evaluator evaluator,
                          Measured wanted = Measured::Everything);

}  // namespace dgcc::runtime

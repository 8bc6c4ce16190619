#pragma once

#include <span>
#include <vector>

#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

int evaluated_columns(const SolverParts& parts);

/// Reads a state at points of this rank's cells. Solver::evaluate describes the results.
class Evaluator {
 public:
  Evaluator(const CellLayout& layout, const SpatialOperator& spatial, DeviceAddress state, double t)
      : layout_(layout), spatial_(spatial), state_(state), t_(t) {}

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

 private:
  /// [pair][column][lane], for (block, table row) pairs.
  Scalars run(const Table& table, const std::vector<unsigned>& pairs) const;
  void copy_lane(const Scalars& results, std::size_t pair, int lane, double* to) const;

  const CellLayout& layout_;
  const SpatialOperator& spatial_;
  DeviceAddress state_;
  double t_;
};

enum class Measured { Everything, IntegralsOnly };

/// Collective.
Measures measure_solution(const CellLayout& layout, const Evaluator& evaluator,
                          Measured wanted = Measured::Everything);

}  // namespace dgcc::runtime

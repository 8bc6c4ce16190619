#pragma once

#include <functional>
#include <span>

#include "runtime/mesh/locator.h"
#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// Where a cell lies.
struct CellOutline {
  Box box;                 ///< Around its nodes.
  bool may_bulge = false;  ///< Out of the box, as a curved cell does.

  bool may_reach(int axis, double low, double high) const {
    const double bulge = may_bulge ? (box.high[axis] - box.low[axis]) / 4 : 0;
    return box.low[axis] - bulge <= high && low <= box.high[axis] + bulge;
  }
};

/// Cells of one shape that are to be drawn equally finely.
struct CellGroup {
  /// It gets one cell's [point][column]. The first columns are the position.
  using Visitor = std::function<void(std::span<const double>)>;

  Shape shape = Shape::Interval;
  int fineness = 0;
  /// At these reference points of each cell in turn.
  std::function<void(std::span<const Point>, const Visitor&)> evaluate;
};

/// What pictures are drawn from: a solver's cells, or those of a frame on the disk.
class CellValues {
 public:
  using Fineness = std::function<int(const CellOutline&)>;

  virtual ~CellValues() = default;

  virtual int order() const = 0;
  /// Leaves out the cells whose fineness is 0.
  virtual void for_each_group(const Fineness& fineness,
                              const std::function<void(const CellGroup&)>& visit) const = 0;
};

/// This rank's cells, with the columns of Solver::evaluate.
class SolverValues : public CellValues {
 public:
  explicit SolverValues(const Solver& solver) : solver_(solver) {}

  int order() const override { return solver_.order(); }
  void for_each_group(const Fineness& fineness,
                      const std::function<void(const CellGroup&)>& visit) const override;

 private:
  const Solver& solver_;
};

}  // namespace dgcc::runtime

#pragma once

#include <array>
#include <string>
#include <vector>

#include "tests/invariance/trials/dice.h"
#include "tests/invariance/trials/laws.h"

namespace dgcc::testing {

enum class CellShape { Interval, Triangle, Quad, Tet, Hex };

/// What shapes a trial's kernels.
struct Discretisation {
  const TrialLaw* law = nullptr;
  CellShape shape = CellShape::Interval;
  int order = 1;
  Precision precision = Precision::Double;
};

/// A box from 0 to 1 in x, periodic across, in which one state meets another.
struct TrialProblem : Discretisation {
  std::array<int, 3> cells{1, 1, 1};
  Point widths{1, 1, 1};  ///< Of a cell, in units of its length along x.
  double distortion = 0;  ///< How far the inner vertices are moved, in cells.
  bool has_walls = false;

  // A value for each variable or param; a real is the first entry.
  std::vector<Point> left, right, params;
  double front = 0.5;    ///< Where the states meet.
  double bend = 0;       ///< Of the front. Without it, the flow is along x.
  double sharpness = 1;  ///< 1 for a jump alone, and 0 for a sine alone.

  int dim() const { return (static_cast<int>(shape) + 3) / 2; }
  double extent(int axis) const { return cells[axis] * widths[axis] / cells[0]; }
  std::string describe() const;
};

Discretisation draw_discretisation(Dice& dice, const TrialLaw& law);
TrialProblem draw_problem(Dice& dice, const Discretisation& discretisation);
/// Other states and params, for the same kernels.
void draw_data(Dice& dice, TrialProblem& problem);

/// The same states at a plane jump, on square cells, for a flow whose error can be measured.
TrialProblem along_one_axis(TrialProblem problem, int cells);

}  // namespace dgcc::testing

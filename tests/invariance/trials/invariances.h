// What cannot matter to a solution, tried on a problem that a seed draws.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/invariance/trials/problem.h"

namespace dgcc::testing {

enum class Invariance {
  Rotation,
  Mirroring,
  Shift,
  Numbering,
  ChoiceOfUnits,
  // Each of these needs kernels of its own.
  VariableOrder,
  PassiveVariable,
  CellWidth
};
constexpr int invariance_count = 8;

std::string name_of(Invariance invariance);

/// Passes if `measured` is no more than `limit`.
struct Comparison {
  std::string what;
  double measured = 0;
  double limit = 0;
};

/// Nothing where it has no meaning, as the order of one variable. `most_stretch` bounds the ratio
/// of a cell's sides, as the steps that a thin cell needs grow with it.
std::vector<Comparison> try_invariance(Invariance invariance, const TrialProblem& problem,
                                       Dice& dice, double most_stretch);

}  // namespace dgcc::testing

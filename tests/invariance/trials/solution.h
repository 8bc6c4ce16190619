#pragma once

#include <vector>

#include "tests/invariance/trials/wording.h"

namespace dgcc::testing {

/// A solution at fixed places in its box, in the problem's own units and axes, without the dye.
struct TrialSolution {
  double t = 0;
  std::vector<std::vector<Point>> values;  ///< [variable][place].
};

TrialSolution after_a_few_steps(const TrialProblem& problem, const Wording& wording);
/// When the waves have crossed about a fifth of the box.
TrialSolution at_the_end(const TrialProblem& problem, const Wording& wording);

/// The largest relative difference: of the times, or of a variable at any place.
double largest_difference(const TrialProblem& problem, const TrialSolution& a,
                          const TrialSolution& b);
/// The mean over places and variables, relative to the variables' sizes.
double mean_difference(const TrialProblem& problem, const TrialSolution& a, const TrialSolution& b);

}  // namespace dgcc::testing

// invariance_trials FIRST COUNT [WORD]: tries every invariance, or those whose name has WORD, on
// the problems that COUNT seeds from FIRST on draw. Prints each comparison; the status is 1 if any
// fails.
#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "tests/invariance/trials/invariances.h"

namespace {

using namespace dgcc::testing;

constexpr double most_stretch = 300;
/// Those after the first share its kernels, unless their cells are of another kind.
constexpr int problems_for_each_seed = 3;

int failures_of(Invariance invariance, const TrialProblem& problem, Dice dice) {
  int failures = 0;
  try {
    for (const auto& [what, measured, limit] :
         try_invariance(invariance, problem, dice, most_stretch)) {
      const bool passes = measured <= limit;
      fmt::print("  {} {} {:.3g} (at most {})\n", passes ? "ok  " : "FAIL", what, measured, limit);
      failures += !passes;
    }
  } catch (const dgcc::Error& error) {
    fmt::print("  FAIL {}: {}\n", name_of(invariance), error.what());
    ++failures;
  }
  std::fflush(stdout);
  return failures;
}

int failures_of_seed(int seed, const std::string& word) {
  Dice dice(seed);
  const Discretisation discretisation =
      draw_discretisation(dice, trial_laws()[seed % trial_laws().size()]);
  int failures = 0;
  for (int round = 0; round < problems_for_each_seed; ++round) {
    const TrialProblem problem = draw_problem(dice, discretisation);
    fmt::print("seed {}: {}\n", seed, problem.describe());
    for (int i = 0; i < invariance_count; ++i) {
      const auto invariance = static_cast<Invariance>(i);
      const Dice own(dice.below(1 << 30));
      if (name_of(invariance).find(word) == std::string::npos) continue;
      if (round == 0 || invariance < Invariance::VariableOrder)
        failures += failures_of(invariance, problem, own);
    }
  }
  return failures;
}

}  // namespace

int main(int argc, char** argv) {
  const int first = argc > 2 ? std::atoi(argv[1]) : -1;
  const int count = argc > 2 ? std::atoi(argv[2]) : 0;
  if (first < 0 || count < 1 || argc > 4) {
    fmt::print(stderr, "usage: invariance_trials FIRST_SEED COUNT [INVARIANCE]\n");
    return 2;
  }
  int failures = 0;
  for (int n = 0; n < count; ++n) failures += failures_of_seed(first + n, argc > 3 ? argv[3] : "");
  fmt::print("{} comparisons failed in {} seeds\n", failures, count);
  return failures > 0 ? 1 : 0;
}

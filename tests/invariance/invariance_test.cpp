// A few small trials. bench/invariance/run draws many more, and larger ones.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/invariance/trials/invariances.h"
#include "tests/invariance/trials/solution.h"

namespace dgcc::testing {
namespace {

using enum CellShape;
using enum Invariance;

constexpr double most_stretch = 20;

/// Compiling kernels takes most of the time, so all that shapes them is chosen here, to reach each
/// shape and each invariance with few. The seed draws the rest.
struct Plan {
  std::string law;
  CellShape shape;
  int order;
  std::vector<Invariance> costly;
};

const std::vector<Plan> plans = {
    {"advection", Hex, 1, {}},
    {"burgers", Tet, 2, {CellWidth}},
    {"maxwell", Quad, 1, {}},
    {"euler", Triangle, 2, {}},
    {"mhd", Interval, 1, {}},
    {"traffic", Triangle, 5, {}},
    {"gravity_flood", Quad, 2, {}},
    {"pipeline", Interval, 2, {PassiveVariable}},
    {"rubber", Interval, 3, {VariableOrder}},
    {"navier_stokes", Quad, 2, {}},
};

TrialProblem planned_problem(Dice& dice, const Plan& plan) {
  const TrialLaw& law = *std::ranges::find(trial_laws(), plan.law, &TrialLaw::name);
  return draw_problem(dice, {&law, plan.shape, plan.order});
}

using Invariances = ::testing::TestWithParam<std::size_t>;

TEST_P(Invariances, Hold) {
  Dice dice(GetParam());
  const Plan& plan = plans[GetParam()];
  TrialProblem problem = planned_problem(dice, plan);
  const auto expect_to_hold = [&](Invariance invariance) {
    const std::vector<Comparison> found = try_invariance(invariance, problem, dice, most_stretch);
    EXPECT_FALSE(found.empty()) << name_of(invariance);
    for (const auto& [what, measured, limit] : found) {
      EXPECT_LE(measured, limit) << problem.describe() << "; " << what;
    }
  };
  for (const Invariance invariance : plan.costly) expect_to_hold(invariance);
  // With the kernels at hand, a few steps on other data cost little.
  for (int round = 0; round < 12; ++round) {
    draw_data(dice, problem);
    if (problem.dim() > 1) expect_to_hold(Rotation);
    if (plan.costly == std::vector{VariableOrder}) expect_to_hold(VariableOrder);
    expect_to_hold(std::array{Mirroring, Shift, Numbering, ChoiceOfUnits}[round % 4]);
  }
}

INSTANTIATE_TEST_SUITE_P(Laws, Invariances, ::testing::Range<std::size_t>(0, plans.size()),
                         [](const auto& test) { return plans[test.param].law; });

TEST(Trials, EveryLawIsSoundInEveryDimensionAndWording) {
  Dice dice(0);
  for (const TrialLaw& law : trial_laws()) {
    for (const CellShape shape : {Interval, Triangle, Hex}) {
      const TrialProblem problem = draw_problem(dice, {&law, shape});
      Wording wording{.dye = 1.0 * dice.below(2)};
      for (int i = std::ssize(law.variables); i-- > 0;) wording.variables.push_back(i);
      EXPECT_NO_THROW(
          check(program_for(problem, wording, 1), {.mesh_arrays = mesh_for(problem, wording)}))
          << problem.describe();
    }
  }
}

TEST(Trials, TellApartProblemsThatDiffer) {
  Dice dice(0);
  const TrialProblem problem = planned_problem(dice, plans[0]);
  TrialProblem faster = problem;
  faster.params[0][0] *= 1 + 1e-5;
  const TrialSolution plain = after_a_few_steps(problem, {});
  EXPECT_GT(largest_difference(problem, plain, after_a_few_steps(faster, {})), 1e-7);
}

}  // namespace
}  // namespace dgcc::testing

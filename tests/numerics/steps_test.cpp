#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Steps = NumericsTest;
using LargeSteps = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Steps);
DGCC_ON_EACH_BACKEND(LargeSteps);

TEST_P(LargeSteps, NohsProblemRejectsFew) {
  const Solver solver = solve(Program::from_text(R"(
    use euler
    param gamma = 5 / 3
    mesh = interval(0, 1, 50)
    initial = gas(1, -1, 0)
    boundary left = wall
    boundary right = initial
    end = 0.6)"));
  EXPECT_LT(rejected_share(solver.summary()), 0.08);
  const Profile rho = Profile::of_interval(solver, "rho");
  EXPECT_NEAR(rho.last_crossing(2.5), 0.2, 0.01);
  EXPECT_NEAR(rho.between(0.1, 0.15).min(), 4, 0.05);
}

// The pressure of these data is zero only to round-off, of either sign.
TEST_P(Steps, AColdGasInMotionIsAdmissible) {
  const Summary summary = after_steps(10, Program::from_text(R"(
    use euler
    mesh = interval(0, 1, 8)
    order = 2
    exact = gas(1.3 + sin(x - 0.7 * t) / 3, 0.7, 0)
    boundary default = exact
    end = 1)"))
                              .summary();
  EXPECT_EQ(summary.rejected, 0);
  EXPECT_GE(summary.range.at("p").min, 0);
  EXPECT_LT(summary.errors.at("rho").linf, 1e-4);
}

TEST_P(LargeSteps, WavesFarSlowerThanTheSourceAreNoCollapse) {
  const Summary summary = solve(Program::from_text(R"(
    state u
    flux u = 1e-30 * u
    source u = u
    mesh = interval(0, 1, 2)
    order = 1
    periodic left, right
    initial = 1
    end = 1)"))
                              .summary();
  EXPECT_NEAR(summary.range.at("u").max, std::exp(1), 1e-3);
}

Program chain() {
  return Program::from_text(R"(
    param start = 0
    param feedback = 0
    state a, b, c, d
    flux a = a
    flux b = b
    flux c = c
    flux d = d
    source a = 1 + feedback * a
    source b = a
    source c = b
    source d = c
    mesh = interval(0, 1, 2)
    order = 2
    periodic left, right
    initial = state(start, start, start, start)
    end = 4)");
}

TEST_P(Steps, ComponentsThatGrowFromZeroCostNoRunOfShortOnes) {
  const Summary from_zero = solve(chain()).summary();
  EXPECT_LT(from_zero.steps, solve(chain().with("start", 1)).summary().steps + 25);
  EXPECT_NEAR(from_zero.integrals.at("d").final / (256.0 / 24), 1, 1e-4);
}

TEST_P(LargeSteps, ExponentialGrowthFromZeroKeepsItsAccuracy) {
  const Summary summary = solve(chain().with("feedback", 100).with("end", 0.2)).summary();
  EXPECT_NEAR(summary.integrals.at("a").final / (std::expm1(20) / 100), 1, 2e-2);
}

}  // namespace
}  // namespace dgcc::testing

// Runge-Kutta-Chebyshev steps, where diffusion would hold an ordinary pair back.
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Stabilised = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Stabilised);
using StabilisedSteps = NumericsTest;
DGCC_ON_EACH_BACKEND(StabilisedSteps);

/// A sine wave that drifts and decays on a ring, while its diffusivity grows as exp(rise * t).
Program heated_ring() {
  return Program::from_text(R"(
    param k = 1; param rise = 1e-9; param speed = 0; param base = 0; param cells = 16
    state u
    flux u = speed * u
    diffusion u = k * exp(rise * t) * grad(u)
    mesh = interval(0, 1, cells)
    periodic left, right
    let age = if rise < 1e-6 then t else (exp(rise * t) - 1) / rise
    exact = base + sin(2 * pi * (x - speed * t)) * exp(-4 * pi^2 * k * age)
    end = 0.1)");
}

double relative_error(const Summary& summary) {
  return summary.errors.at("u").linf / (summary.range.at("u").max - summary.range.at("u").min) * 2;
}

TEST_P(Stabilised, ADecayingWaveMeetsTheToleranceAtASmallPartOfTheCost) {
  const Summary automatic = solve(heated_ring()).summary();
  const Summary pair = solve(heated_ring().with("integrator", "bs32")).summary();
  EXPECT_LT(relative_error(automatic), 1e-4);
  EXPECT_LT(automatic.rhs_evals, pair.rhs_evals / 4);
  EXPECT_GT(automatic.rhs_evals, 6 * automatic.steps);
  EXPECT_EQ(pair.rhs_evals, 3 * (pair.steps + pair.rejected) + 1);
  EXPECT_LT(rejected_share(automatic), 0.02);
}

TEST_P(Stabilised, TheErrorFollowsTheTolerance) {
  for (const double tolerance : {1e-2, 1e-3, 1e-5}) {
    const Program program = heated_ring().with("cells", 32).with("tolerance", tolerance);
    const double error = relative_error(solve(program).summary());
    EXPECT_LT(error, tolerance);
    EXPECT_GT(error, tolerance / 10);
  }
}

TEST_P(Stabilised, WavesAloneKeepThePair) {
  const Program program = heated_ring().with("speed", 1).with("k", 1e-4).with("end", 1);
  EXPECT_EQ(solve(program).state().values,
            solve(program.with("integrator", "bs32")).state().values);
}

TEST_P(Stabilised, WavesStayStableBesideDiffusion) {
  for (const double k : {0.004, 0.02, 0.1}) {
    const Program program = heated_ring().with("speed", 1).with("k", k).with("end", 0.1 / k);
    const Summary automatic = solve(program).summary();
    const Summary pair = solve(program.with("integrator", "bs32")).summary();
    EXPECT_LT(relative_error(automatic), 2e-3) << k;
    EXPECT_LT(automatic.rhs_evals, 1.02 * pair.rhs_evals) << k;
  }
}

TEST_P(Stabilised, ADiffusivityMayGrowFast) {
  const Program program = heated_ring().with("k", 1e-3).with("rise", 100).with("base", 2);
  const Summary summary = solve(program.with("end", 0.12)).summary();
  EXPECT_LT(summary.errors.at("u").linf, 1e-6);
  EXPECT_LT(rejected_share(summary), 0.05);
}

TEST_P(Stabilised, ConservesInBothPrecisions) {
  for (const auto& [precision, limit] :
       {std::pair{Precision::Double, 1e-14}, {Precision::Single, 2e-6}}) {
    Options where = options();
    where.precision = precision;
    const Summary summary = solve(heated_ring().with("base", 3).with("end", 0.5), where).summary();
    EXPECT_LT(drift(summary, "u"), limit);
    EXPECT_LT(summary.errors.at("u").linf, 1e-4);
    EXPECT_GT(summary.rhs_evals, 10 * summary.steps);
  }
}

TEST_P(Stabilised, FollowsBoundaryDataThatChange) {
  // Stokes's layer. Over a whole period, the mean at each point is 0.
  const Solver solver = solve(Program::from_text(R"(
    state u
    diffusion u = grad(u)
    mesh = interval(0, 1, 24)
    let depth = sqrt(10 * pi) * x
    exact = exp(-depth) * cos(20 * pi * t - depth)
    boundary default = exact
    output mean = time_average(u)
    end = 0.1)"));
  const Summary summary = solver.summary();
  EXPECT_LT(summary.errors.at("u").linf, 1e-4);
  EXPECT_LT(std::max(summary.range.at("mean").max, -summary.range.at("mean").min), 1e-4);
  EXPECT_GT(summary.rhs_evals, 6 * summary.steps);
}

TEST_P(Stabilised, ReachesASteadyStateInFewSteps) {
  const Program rod = Program::from_text(R"(
    state u
    diffusion u = grad(u)
    source u = 2
    mesh = interval(0, 1, 24)
    initial = 0
    exact = x * (1 - x)
    boundary default = 0
    stop = residual < 1e-9)");
  for (const auto& [precision, limit] :
       {std::pair{Precision::Double, 1e-8}, {Precision::Single, 1e-2}}) {
    Options where = options();
    where.precision = precision;
    Solver solver(rod, where);
    for (int step = 0; step < 2000 && !solver.should_stop(); ++step) solver.step();
    EXPECT_TRUE(solver.should_stop());
    EXPECT_LT(solver.summary().errors.at("u").linf, limit);
  }
}

TEST_P(Stabilised, ASolutionThatDiesOutIsNotFollowedIntoUnderflow) {
  const Program rod = Program::from_text(R"(
    state u
    diffusion u = grad(u)
    mesh = interval(0, 1, 4)
    initial = sin(pi * x)
    boundary default = 0
    end = 200)");
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    Options where = options();
    where.precision = precision;
    const Summary summary = solve(rod, where).summary();
    EXPECT_LT(summary.steps, 30000);
    EXPECT_LT(rejected_share(summary), 0.01);
    EXPECT_LT(summary.range.at("u").max, 1e-30);
  }
}

TEST_P(Stabilised, AFrontThatIsKeptPositiveCostsNoMoreThanWithThePair) {
  const Program barenblatt = Program::from_text(R"(
    state u
    diffusion u = grad(u^2)
    positive u
    mesh = interval(-6, 6, 48)
    exact = max(1 - x^2 / (12 * (1 + t)^(2 / 3)), 0) / (1 + t)^(1 / 3)
    boundary default = 0
    end = 1)");
  const Summary automatic = solve(barenblatt).summary();
  const Summary pair = solve(barenblatt.with("integrator", "bs32")).summary();
  EXPECT_LT(automatic.rhs_evals, pair.rhs_evals);
  EXPECT_LT(automatic.errors.at("u").l1, 1.2 * pair.errors.at("u").l1);
  EXPECT_GE(automatic.range.at("u").min, 0);
  EXPECT_LT(drift(automatic, "u"), 1e-13);
}

TEST_P(StabilisedSteps, ARestartGivesTheSameBits) {
  const TemporaryFolder folder;
  const Program program = heated_ring().with("rise", 20);
  Solver unbroken = after_steps(8, program);
  unbroken.save_checkpoint(folder / "checkpoint");
  take_steps(unbroken, 4);
  Solver resumed(program, options());
  resumed.load_checkpoint(folder / "checkpoint");
  take_steps(resumed, 4);
  EXPECT_EQ(resumed.time(), unbroken.time());
  EXPECT_EQ(resumed.state().values, unbroken.state().values);
  EXPECT_EQ(resumed.summary().rhs_evals, unbroken.summary().rhs_evals);
  EXPECT_GT(unbroken.summary().rhs_evals, 4 * 12);
}

TEST_P(Stabilised, CanBeNamedForALawWithoutDiffusion) {
  const Program tube = example("shock_tube", 4, 20);
  EXPECT_LT(sod_error(solve(tube.with("integrator", "rkc"))), 1.1 * sod_error(solve(tube)));
}

TEST_P(Stabilised, AConvergenceStudyShowsTheOrderInSpace) {
  const auto finest = [](const Program& program) {
    return converge(program.with("cells", 8).with("end", 0.02), {}, options()).back();
  };
  for (const int order : {1, 2, 4}) {
    const Program program = heated_ring().with("order", order);
    const ConvergenceLevel level = finest(program);
    EXPECT_NEAR(level.rates.at("u").l2, order + 1, 0.3);
    if (order > 1) continue;
    EXPECT_LT(level.summary.rhs_evals,
              finest(program.with("integrator", "dp54")).summary.rhs_evals);
  }
}

}  // namespace
}  // namespace dgcc::testing

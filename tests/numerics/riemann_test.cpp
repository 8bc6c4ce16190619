#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

struct Problem {
  std::string example;
  Gas left, right;
  double jump, star_pressure, star_velocity;
  double limit;  ///< On the L1 error of density at order 4, on 80 and 81 cells.

  double error(const Solver& solver) const { return density_error(solver, {left, right}, jump); }
};

std::vector<Problem> problems() {
  const Gas fast{5.99924, 19.5975, 460.894}, slow{5.99242, -6.19633, 46.095};
  return {
      {"shock_tube", {1, 0, 1}, {0.125, 0, 0.1}, 0.5, 0.303130178, 0.92745262, 3.1e-3},
      {"sonic_point", {1, 0.75, 1}, {0.125, 0, 0.1}, 0.3, 0.466293567, 1.36090552, 4.5e-3},
      {"lax", {0.445, 0.698, 3.528}, {0.5, 0, 0.571}, 0.5, 2.46609792, 1.52872303, 8.9e-3},
      {"near_vacuum", {1, -2, 0.4}, {1, 2, 0.4}, 0.5, 0.00189387342, 0, 6.1e-3},
      {"strong_shock", {1, 0, 1000}, {1, 0, 0.01}, 0.5, 460.893787, 19.5974514, 8.1e-2},
      {"collision", fast, slow, 0.4, 1691.64696, 8.68977441, 0.28},
  };
}

TEST(ExactRiemann, FindsTheKnownStarValues) {
  for (const Problem& problem : problems()) {
    const ExactRiemann exact(problem.left, problem.right);
    EXPECT_NEAR(exact.star_pressure() / problem.star_pressure, 1, 1e-8) << problem.example;
    EXPECT_NEAR(exact.star_velocity(), problem.star_velocity, 1e-7) << problem.example;
  }
}

TEST(ExactRiemann, ConservesMass) {
  constexpr int count = 200000;
  constexpr double reach = 40;
  for (const Problem& problem : problems()) {
    const Gas &left = problem.left, &right = problem.right;
    const ExactRiemann exact(left, right);
    double mass = 0;
    for (int i = 0; i < count; ++i) mass += exact.density(reach * ((2 * i + 1.0) / count - 1));
    const double expected = left.rho * (reach + left.u) + right.rho * (reach - right.u);
    EXPECT_NEAR(mass * 2 * reach / count, expected, 1e-5 * expected) << problem.example;
  }
}

using Riemann = NumericsTest;
using LargeRiemann = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Riemann);
DGCC_ON_EACH_BACKEND(LargeRiemann);

TEST_P(Riemann, SodIsAtLeastAsAccurateAsInThePaper) {
  // From Klöckner, Warburton and Hesthaven (2011), by order, from 20 cells upwards.
  const std::map<int, std::vector<double>> paper = {
      {4, {9.982e-3, 5.442e-3, 2.945e-3, 1.548e-3, 8.087e-4, 4.207e-4}},
      {5, {7.934e-3, 4.231e-3, 2.219e-3, 1.166e-3, 6.006e-4, 3.111e-4}},
      {7, {6.522e-3, 3.395e-3, 1.778e-3, 9.488e-4, 5.121e-4, 2.806e-4}},
      {9, {5.567e-3, 2.921e-3, 1.568e-3, 8.329e-4, 4.598e-4}}};
  for (const int order : sized(Orders{4, 5, 7, 9}, {4})) {
    const std::vector<double>& errors = paper.at(order);
    for (std::size_t level = 0; level < sized<std::size_t>(errors.size(), 1); ++level) {
      EXPECT_LE(sod_error(solve(example("shock_tube", order, 20 << level))), errors[level])
          << "order " << order << " on " << (20 << level) << " cells";
    }
  }
}

TEST_P(LargeRiemann, SodRingsLittleAndSeldomRejectsAStep) {
  const Solver solver = solve(example("shock_tube", 5, 80));
  EXPECT_LE(Profile::of_interval(solver, "rho").total_variation(), 1.2 * (1 - 0.125));
  EXPECT_LE(rejected_share(solver.summary()), 0.08);
}

TEST_P(LargeRiemann, SodIsAccurateAtLowOrders) {
  EXPECT_LE(sod_error(solve(example("shock_tube", 1, 80))), 8e-3);
  EXPECT_LE(sod_error(solve(example("shock_tube", 2, 80))), 5e-3);
  EXPECT_LE(sod_error(solve(example("shock_tube", 3, 80))), 3.5e-3);
}

TEST_P(LargeRiemann, TheSodExamplesAgreeWithTheExactSolver) {
  EXPECT_LE(sod_error(solve(example("euler"))), 3.1e-3);
  const Solver solver = solve(example("sod"));
  EXPECT_NEAR(solver.summary().errors.at("rho").l1 / sod_error(solver), 1, 0.15);
}

TEST_P(LargeRiemann, ErrorsAreUnderTheirLimits) {
  for (const Problem& problem : problems()) {
    for (const int cells : {80, 81}) {
      EXPECT_LE(problem.error(solve(example(problem.example, 4, cells))), problem.limit)
          << problem.example << " on " << cells << " cells";
    }
  }
}

TEST_P(Riemann, AJumpInsideACellStaysPositive) {
  for (const Problem& problem : problems()) {
    const Summary summary = after_steps(10, example(problem.example, 4, 21)).summary();
    EXPECT_GT(summary.range.at("rho").min, 0) << problem.example;
    EXPECT_GT(summary.range.at("p").min, 0) << problem.example;
  }
}

TEST_P(LargeRiemann, EveryOrderStaysPositiveAndConverges) {
  const auto error = [](const Problem& problem, int order, int cells) {
    const Solver solver = solve(example(problem.example, order, cells));
    const Summary summary = solver.summary();
    EXPECT_GT(summary.range.at("rho").min, 0);
    EXPECT_GT(summary.range.at("p").min, 0);
    return problem.error(solver);
  };
  for (int order = 1; order <= 9; ++order) {
    // The jump is on a face at even orders, and inside a cell at odd ones.
    const int extra = order % 2;
    for (const Problem& problem : problems()) {
      SCOPED_TRACE(problem.example + " at order " + std::to_string(order));
      EXPECT_LE(error(problem, order, 160 + extra), error(problem, order, 40 + extra) * 2 / 3);
    }
  }
}

TEST_P(Riemann, GasLeavesAWallAtMach2AndHitsOneAtMach20) {
  const Program program = Program::from_text(R"(
    use euler
    param speed = 0
    param cells = 1
    mesh = interval(0, 1, cells)
    initial = gas(1.4, speed, 1)
    boundary left = wall
    boundary right = initial
    end = 1
    output p)");
  const int cells = sized(80, 8);
  for (const auto& [speed, end] : {std::pair{2.0, 0.25}, {-20.0, 0.1}}) {
    const Solver solver = solve(program.with("speed", speed).with("cells", cells).with("end", end));
    const ExactRiemann exact({1.4, -speed, 1}, {1.4, speed, 1});
    // As if the change of density were misplaced by one cell.
    const double limit = std::abs(exact.density(0) - 1.4) / cells;
    EXPECT_LE(density_error(solver, exact, 0), limit) << "Mach " << speed;
    EXPECT_GT(solver.summary().range.at("p").min, 0) << "Mach " << speed;
  }
}

TEST_P(LargeRiemann, ShuOsherKeepsItsRipples) {
  const Profile rho = Profile::of_interval(solve(example("shu_osher")), "rho", -5, 5);
  EXPECT_NEAR(rho.last_crossing(2.2), 2.39, 10.0 / 80);
  // A scheme that smears them leaves a plateau at 27/7.
  const Profile ripples = rho.between(0.8, 2.1);
  EXPECT_GT(ripples.max() - ripples.min(), 0.5);
}

TEST_P(LargeRiemann, WoodwardColellaKeepsMassAndEnergy) {
  const Solver solver = solve(example("woodward_colella"));
  const Summary summary = solver.summary();
  EXPECT_NEAR(summary.integrals.at("rho").final, 1, 1e-12);
  EXPECT_NEAR(summary.integrals.at("E").final / 275.02, 1, 1e-12);
  const Profile p = Profile::of_interval(solver, "p");
  EXPECT_NEAR(p.first_crossing(250), 0.647, 1.0 / 200);
  EXPECT_NEAR(p.last_crossing(60), 0.866, 1.0 / 200);
}

}  // namespace
}  // namespace dgcc::testing

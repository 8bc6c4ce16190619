#include <random>

#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Detector = NumericsTest;
DGCC_ON_EACH_BACKEND(Detector);

constexpr int carried_cells = 16;

/// Advection at speed 1, so that the full viscosity is h / N.
Program carried(int order, const std::string& detector = "auto") {
  const Program program = Program::from_text(R"(
    param level = 1
    param rise = 0
    param jump = 0.5
    state u
    flux u = u
    mesh = interval(0, 1, 16)
    initial = if x < jump then level + rise else level
    boundary default = initial
    end = 0.05)");
  return program.with("order", order).with("viscosity.detector", detector);
}

TEST_P(Detector, AutoSeesAWeakJumpAnywhereInACell) {
  for (const int order : sized(Orders{1, 2, 3, 4, 7}, {1, 4})) {
    for (const double inside : sized(std::vector{0.0, 0.1, 0.5, 0.8}, {0.5})) {
      const Program program =
          carried(order).with("rise", 0.1).with("jump", (8 + inside) / carried_cells);
      EXPECT_GT(solve(program).summary().max_viscosity, 0.01 / carried_cells / order)
          << "order " << order << ", " << inside << " into the cell";
    }
  }
}

TEST_P(Detector, AConstantOrZeroFieldGetsNoViscosity) {
  for (const int order : sized(Orders{1, 2, 3, 4, 7}, {1, 4})) {
    for (const double level : {0.0, 1e-200, -3.0, 1e100}) {
      const Summary summary = solve(carried(order).with("level", level)).summary();
      EXPECT_EQ(summary.max_viscosity, 0) << "order " << order << ", level " << level;
      EXPECT_NEAR(summary.range.at("u").max, level, 1e-13 * std::abs(level));
    }
  }
}

TEST_P(Detector, RoundOffNoiseGetsNoViscosity) {
  std::mt19937 random(1);
  std::uniform_real_distribution noise(-1e-15, 1e-15);
  for (const int order : sized(Orders{1, 2, 3, 4, 7}, {1, 4})) {
    Solver solver(carried(order), options());
    solver.set_state([&](const Point&, std::span<double> u) { u[0] = 1 + noise(random); });
    solver.advance_to(0.05);
    EXPECT_EQ(solver.summary().max_viscosity, 0) << "order " << order;
  }
}

TEST_P(Detector, ASensedFieldThatIsOnlyRoundOffGetsNoViscosity) {
  const Program gas_at_rest = Program::from_text(R"(
    use euler
    viscosity.sensor = m[0]
    mesh = interval(0, 1, 7)
    initial = gas(1.3, 0, 0.7)
    boundary default = wall
    end = 0.05)");
  EXPECT_EQ(solve(gas_at_rest).summary().max_viscosity, 0);
}

TEST_P(Detector, DecayKeepsThePublishedFlawsAtLowOrders) {
  // At order 3 the baseline alone decays with s = 2.01, the middle of the ramp.
  const double full = 1.0 / carried_cells / 3;
  EXPECT_NEAR(after_steps(1, carried(3, "decay")).summary().max_viscosity, full / 2, full / 50);
  if (simulated()) return;
  EXPECT_EQ(solve(carried(4, "decay")).summary().max_viscosity, 0);
}

TEST_P(Detector, PerssonFindsAJumpAndSparesAConstant) {
  const Program program = carried(4, "persson");
  EXPECT_EQ(solve(program).summary().max_viscosity, 0);
  const Solver solver = solve(program.with("level", 0).with("rise", 1).with("jump", 0.53));
  EXPECT_GT(solver.summary().max_viscosity, 0.5 / carried_cells / 4);
  EXPECT_LT(Profile::of_interval(solver, "u").max(), 1.05);
}

TEST_P(Detector, AFluxGetsMoreViscosityOnlyWhereItsDataSpanAnInflection) {
  const Program cubic = Program::from_text(R"(
    param inflection = 0
    state u
    flux u = (u - inflection)^3
    wavespeed = 12
    mesh = interval(0, 1, 4)
    initial = if x < 0.4 then 2 else 1
    boundary default = initial
    end = 1)");
  const auto viscosity = [&](double inflection) {
    return Solver(cubic.with("inflection", inflection), options()).summary().max_viscosity;
  };
  EXPECT_NEAR(viscosity(0.5), 0.15 * 12 / 4 / 4, 1e-12);
  EXPECT_EQ(viscosity(2.5), viscosity(0.5));
  EXPECT_NEAR(viscosity(1.5) / viscosity(0.5), 2, 1e-12);
}

TEST_P(Detector, ViscosityIsContinuousAndLocal) {
  const Solver solver =
      after_steps(1, carried(4).with("rise", 1).with("jump", 8.5 / carried_cells));
  const Profile nu = Profile::of_interval(solver, "nu");
  ASSERT_GT(nu.max(), 0);
  for (int face = 1; face < carried_cells; ++face) {
    const Profile across = nu.between((face - 1e-3) / carried_cells, (face + 1e-3) / carried_cells);
    EXPECT_LT(across.total_variation(), 1e-5 * nu.max()) << "face " << face;
  }
  EXPECT_EQ(nu.between(0, 4.0 / carried_cells).max(), 0);
}

}  // namespace
}  // namespace dgcc::testing

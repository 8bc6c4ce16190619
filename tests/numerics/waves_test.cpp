#include <numbers>

#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Waves = NumericsTest;
using LargeWaves = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Waves);
DGCC_ON_EACH_BACKEND(LargeWaves);

double overshoot(const Profile& box) { return std::max(box.max() - 1, -box.min()); }

TEST_P(LargeWaves, TheBoxStaysSharpAndHardlyOvershoots) {
  Solver solver(example("advection"), options());
  for (const auto& [trips, limit] : {std::pair{1, 0.01}, {10, 0.04}}) {
    solver.set("end", 10 * trips);
    solver.advance_to(10 * trips);
    const Profile box = Profile::of_interval(solver, "u", 0, 10);
    EXPECT_LT(overshoot(box), limit) << trips << " trips";
    const Profile edge = box.between(2.5, 7.5);
    EXPECT_LT(edge.first_crossing(0.1) - edge.last_crossing(0.9), 0.5) << trips << " trips";
  }
}

TEST_P(LargeWaves, WithoutViscosityTheBoxRings) {
  const Solver solver = solve(example("advection").with("viscosity.detector", "none"));
  EXPECT_GT(overshoot(Profile::of_interval(solver, "u", 0, 10)), 0.04);
  EXPECT_EQ(solver.summary().max_viscosity, 0);
}

TEST_P(LargeWaves, PollutionDoesNotRunAheadOfTheJumps) {
  constexpr double t = 0.25;
  const auto error = [&](const std::string& detector, int cells, double low, double high) {
    const Program program = exact_in_time(example("wave", 5, cells), 1e-8).with("end", t);
    const Solver solver = solve(program.with("viscosity.detector", detector));
    return Profile::of_interval(solver, "u", -1, 1).between(low, high).l1_error([&](double x) {
      const double wave = std::cos(5 * std::numbers::pi * x) * std::cos(5 * std::numbers::pi * t);
      return wave + (x < 0.3 + t ? 4 : 2);
    });
  };
  const auto order = [&](const std::string& detector, double low, double high) {
    return std::log2(error(detector, 20, low, high) / error(detector, 80, low, high)) / 2;
  };
  EXPECT_GE(order("none", 0.75, 1), 5.5);
  EXPECT_GE(order("auto", 0.75, 1), 5.5);
  // Between the jumps, viscosity couples the two waves and costs the high order.
  EXPECT_GE(order("none", 0.2, 0.4), 4);
  EXPECT_GE(order("auto", 0.2, 0.4), 0.9);
}

TEST_P(Waves, BurgersShockIsWhereSymmetryPutsIt) {
  const int cells = sized(40, 10);
  const Solver solver = solve(example("burgers", 4, cells));
  EXPECT_NEAR(Profile::of_interval(solver, "u").last_crossing(0.5), 0.715, 0.1 / cells);
  EXPECT_GT(solver.summary().max_viscosity, 0);
  EXPECT_LT(drift(solver.summary(), "u"), 1e-13);
}

}  // namespace
}  // namespace dgcc::testing

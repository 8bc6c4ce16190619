// What the mesh follows, and what it leaves alone.
#include "tests/adapting/adapting.h"

namespace dgcc::testing {
namespace {

using AdaptedShocks = NumericsTest;
DGCC_ON_EACH_BACKEND(AdaptedShocks);
using LargeAdaptedShocks = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeAdaptedShocks);

/// A ball of gas in a closed box, in any units.
Program blast(const std::string& shape, int cells) {
  return Program::from_text(R"(use euler
state dye
flux dye = dye * u
param radius = 0.4
param middle = 0
param density = 8
param pressure = 10
param tint = 0
param cold = 1
param unit = 1
param until = 99
let from_middle = norm(pos) - middle
initial = if abs(from_middle) < radius then with(gas(density * unit, 0, pressure * unit), dye = tint)
          else gas(unit, 0, cold * unit)
boundary default = wall
order = 2
adapt = 2
adapt.where = t < until
end = 99
)")
      .with("mesh", unit_mesh(shape, cells));
}

TEST_P(LargeAdaptedShocks, SodIsNearlyAsGoodAsOnTheFinestMesh) {
  const Program tube = example("sod", 4, 10);
  const Solver adapted = solve(tube.with("adapt", 4));
  const auto error = [](const Solver& solver) { return solver.summary().errors.at("rho").l1; };
  EXPECT_LT(error(adapted), 0.75 * error(solve(tube.with("cells", 80))));
  EXPECT_LT(adapted.summary().most_elements, 60);
}

TEST_P(LargeAdaptedShocks, ABlastInColdGasConservesAndStaysPositiveOnEveryShape) {
  for (const std::string shape : {"interval", "triangle", "quad", "tet", "hex"}) {
    const bool is_solid = shape == "tet" || shape == "hex";
    const Program program = blast(shape, is_solid ? 2 : 5).with("density", 1).with("cold", 1e-9);
    const Summary summary = after_steps(is_solid ? 60 : 200, program.with("radius", 0.2)).summary();
    EXPECT_GT(summary.cell_evals, summary.rhs_evals * (is_solid ? 20 : 8)) << shape;
    EXPECT_LT(drift(summary, "rho"), 1e-14) << shape;
    EXPECT_LT(drift(summary, "E"), 1e-14) << shape;
    EXPECT_GE(summary.range.at("rho").min, 0) << shape;
    EXPECT_GE(summary.range.at("p").min, 0) << shape;
  }
}

TEST_P(LargeAdaptedShocks, AnExplosionIsCloseToThatOnTheFinestMesh) {
  std::vector<Point> points;
  for (int i = 0; i < 2000; ++i)
    points.push_back({std::fmod(0.7549 * i, 1), std::fmod(0.5698 * i, 1)});
  const auto density = [&](int cells, double until) {
    // The same kernels serve a fixed mesh, if `adapt.where` holds nowhere.
    return solve(blast("quad", cells).with("until", until).with("end", 0.1))
        .sample(points)
        .column("rho");
  };
  const std::vector<double> finest = density(32, 0);
  const auto difference = [&](const std::vector<double>& values) {
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) sum += std::abs(values[i] - finest[i]);
    return sum;
  };
  EXPECT_LT(difference(density(8, 1)), 0.5 * difference(density(16, 0)));
}

TEST_P(LargeAdaptedShocks, TheMeshDoesNotDependOnTheUnits) {
  const Summary plain = after_steps(60, blast("quad", 5)).summary();
  const Summary scaled = after_steps(60, blast("quad", 5).with("unit", 0x1p-40)).summary();
  EXPECT_GT(plain.elements, 25);
  EXPECT_EQ(scaled.cell_evals, plain.cell_evals);
}

TEST_P(LargeAdaptedShocks, AJumpInAnyVariableIsRefinedAtTheStart) {
  const Program calm = blast("quad", 5).with("density", 1).with("pressure", 1);
  EXPECT_EQ(after_steps(40, calm).summary().most_elements, 25);
  for (const char* name : {"density", "pressure", "tint"})
    EXPECT_GT(Solver(calm.with(name, 1.5), options()).summary().elements, 70) << name;
}

TEST_P(LargeAdaptedShocks, AChargeBetweenACoarseCellsPointsIsFound) {
  const Program program =
      blast("interval", 1).with("density", 1).with("pressure", 1e3).with("adapt", 10);
  for (const double middle : {0.0, 0.5}) {
    constexpr double radius = 0x1p-10;
    const Summary summary =
        Solver(program.with("radius", radius).with("middle", middle), options()).summary();
    const double width = middle == 0 ? radius : 2 * radius;
    EXPECT_NEAR(summary.integrals.at("E").initial, (1 + 999 * width) / 0.4, 1e-10) << middle;
    EXPECT_LT(summary.elements, 70);
  }
}

TEST_P(LargeAdaptedShocks, AShockFromABoundaryIsMetAndTheMeshCoarsensBehindIt) {
  Solver solver(Program::from_text(R"(use burgers
mesh = interval(0, 1, 8)
initial = 0
boundary left = 1
boundary right = cell_mean
exact = if x < t / 2 then 1 else 0
adapt = 4
end = 4
)"),
                options());
  solver.advance_to(1);
  // The shock is within a finest cell of its place, and as narrow.
  EXPECT_LT(solver.summary().errors.at("u").l1, 0.5 / 128);
  solver.advance_to(4);
  EXPECT_EQ(solver.summary().elements, 8);
}

TEST_P(LargeAdaptedShocks, ResolvedFlowIsLeftAlone) {
  const Program wave = example("density_wave_1d", 4, 16);
  const Summary adapted = solve(wave.with("adapt", 3)).summary();
  EXPECT_EQ(adapted.most_elements, 16);
  const double error = solve(wave).summary().errors.at("rho").l2;
  EXPECT_NEAR(adapted.errors.at("rho").l2, error, 1e-6 * error);
}

TEST_P(AdaptedShocks, ConserveAtHangingFacesWithViscosity) {
  const Program program =
      blast("quad", 2).with("order", 1).with("adapt", 1).with("adapt.where", "x + y < 0.4");
  const Summary summary = after_steps(sized(40, 12), program).summary();
  EXPECT_EQ(summary.most_elements, 7);
  EXPECT_GT(summary.max_viscosity, 0);
  EXPECT_LT(drift(summary, "E"), 1e-14);
}

}  // namespace
}  // namespace dgcc::testing

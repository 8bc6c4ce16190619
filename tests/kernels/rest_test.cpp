// Blocks that no wave has reached skip the operator. A source, even of zero, rules that out, and
// so gives the answer to compare with.
#include <gtest/gtest.h>

#include <cmath>

#include "tests/common/files.h"
#include "tests/kernels/programs.h"

namespace dgcc::testing {
namespace {

class Rest : public BackendTest {
 protected:
  static Solver solver_for(const std::string& text) {
    Options chosen = options();
    chosen.lanes = 4;  // Enough blocks for some to rest.
    return Solver(Program::from_text(text), chosen);
  }

  static void expect_as_without_rest(const std::string& text, const std::string& variable,
                                     int steps) {
    Solver resting = solver_for(text);
    Solver awake = solver_for(text + "param gain = 0\nsource " + variable + " = gain\n");
    EXPECT_NEAR(after_steps(resting, steps).t / after_steps(awake, steps).t, 1, 1e-10);
    const std::vector<double> expected = awake.state().values;
    const std::vector<double> found = resting.state().values;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      ASSERT_NEAR(found[i], expected[i], 1e-10 * (1 + std::abs(expected[i])));
    }
  }
};
DGCC_ON_EACH_BACKEND(Rest);

const std::string tube = R"(
  use euler
  mesh = interval(0, 1, 32)
  order = 2
  initial = gas(1, 0, if x < 0.1 then 10 else 1)
  boundary default = wall
  tolerance = 0.01
  end = 1
)";

TEST_P(Rest, AShockWakesTheGasAheadOfIt) {
  for (const std::string integrator : {"bs32", "ssp43", "dp54"}) {
    SCOPED_TRACE(integrator);
    expect_as_without_rest(tube + "integrator = " + integrator + "\n", "rho",
                           simulated() ? 40 : 150);
  }
}

TEST_P(Rest, ALateInflowWakesItsBoundary) {
  expect_as_without_rest(unit_mesh("triangle", 3, false) + R"(
    state u
    flux u = u * [1, 0.5]
    order = 2
    initial = 1
    boundary default = if x < 0.01 and t > 0.1 then 1 + (t - 0.1)^3 else 1
    tolerance = 0.01
    end = 1
  )",
                         "u", 20);
}

TEST_P(Rest, GasAheadOfAShockKeepsItsBits) {
  Solver solver = solver_for(tube);
  const std::vector<double> before = solver.sample({{0.9, 0, 0}}).values;
  after_steps(solver, 20);
  EXPECT_EQ(solver.sample({{0.9, 0, 0}}).values, before);
}

TEST_P(Rest, ARestartGivesTheSameBits) {
  const TemporaryFolder folder;
  Solver unbroken = solver_for(tube + "integrator = ssp43\n");
  after_steps(unbroken, 10);
  unbroken.save_checkpoint(folder / "checkpoint");
  after_steps(unbroken, 30);
  // This one has settled on another state, which it must forget.
  Solver resumed = solver_for(tube + "integrator = ssp43\n");
  after_steps(resumed, 3);
  resumed.load_checkpoint(folder / "checkpoint");
  after_steps(resumed, 30);
  EXPECT_EQ(resumed.time(), unbroken.time());
  EXPECT_TRUE(resumed.state().values == unbroken.state().values);
}

// Far from the pulse, blocks rest without looking at their state. The pulse decays,
// so the solution's sizes shrink meanwhile.
TEST_P(Rest, ABlockAmongSettledOnesWakesAsIfItHadLooked) {
  const std::string pulse = unit_mesh("triangle", simulated() ? 6 : 20, true) + R"(
    state u
    flux u = u * [1, 0.5]
    order = 2
    initial = if norm(pos - [0.2, 0.2]) < 0.1 then 100 else 1
    tolerance = 0.01
    end = 10
  )";
  const int steps = simulated() ? 6 : 40;
  expect_as_without_rest(pulse, "u", steps);
  const TemporaryFolder folder;
  Solver unbroken = solver_for(pulse);
  Solver forgetful = solver_for(pulse);
  for (int step = 0; step < steps; ++step) {
    unbroken.step();
    forgetful.step();
    forgetful.save_checkpoint(folder / "checkpoint");
    forgetful.load_checkpoint(folder / "checkpoint");
  }
  EXPECT_TRUE(forgetful.state().values == unbroken.state().values);
}

TEST_P(Rest, NewInitialDataWakeEveryBlock) {
  Solver solver = solver_for(unit_mesh("interval", 8, true) + R"(
    param height = 0
    state u
    flux u = u
    exact = 1 + height * sin(2 * pi * (x - t))
    end = 1)");
  after_steps(solver, 3);
  solver.set("height", 0.5);
  solver.reset();
  EXPECT_LT(after_steps(solver, 10).errors.at("u").linf, 1e-3);
}

TEST_P(Rest, AUniformStateMovesWhereTheFluxDependsOnPosition) {
  Solver solver = solver_for(unit_mesh("interval", 8, false) + R"(
    state u
    flux u = x * u
    exact = exp(-t)
    boundary default = self
    end = 1)");
  solver.advance_to(0.1);
  EXPECT_LT(solver.summary().errors.at("u").linf, 1e-6);
}

// At the density of greatest flow the waves stand still, though the flux is not zero.
TEST_P(Rest, AStateWithoutWaveSpeedStillSeesItsNeighbours) {
  expect_as_without_rest(unit_mesh("interval", 16, true) + R"(
    state u
    flux u = u * (1 - u)
    initial = if x < 0.5 then 0.5 else 0.6
    viscosity.detector = none
    tolerance = 0.01
    end = 1
  )",
                         "u", 20);
}

// The flux is large beside the wave speed, so their ratio overstates the round-off.
TEST_P(Rest, AFaintSlowWaveIsNotFrozen) {
  Solver solver = solver_for(unit_mesh("interval", 8, true) + R"(
    state u
    flux u = 1 + 1e-3 * u
    exact = 1 + 1e-8 * sin(2 * pi * (x - 1e-3 * t))
    end = 100)");
  solver.advance_to(100);
  EXPECT_LT(solver.summary().errors.at("u").linf, 1e-10);
}

}  // namespace
}  // namespace dgcc::testing

// A linear law gets viscosity only once its data have jumped.
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Linear = NumericsTest;
using LargeLinear = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Linear);
DGCC_ON_EACH_BACKEND(LargeLinear);

Program driven_from_the_left() {
  return Program::from_text(R"(
    param step = 0
    param step_time = 0
    param sine = 0
    param pulse = 0
    state p, v
    flux p = v
    flux v = p
    fn signal(s) = (if s > step_time then step else 0) + (if s > 0 then sine * sin(10 * s) else 0) +
                   pulse * exp(-((s - 0.25) / 0.08)^2)
    mesh = interval(0, 1, 16)
    initial = 0
    boundary default = state(signal(t - x), signal(t - x))
    end = 0.6)");
}

TEST_P(LargeLinear, ASmoothWaveFromABoundaryIsAsWithNoDetector) {
  for (const std::string kind : {"sine", "pulse"}) {
    const Program program = driven_from_the_left().with(kind, 1);
    const Program plain = program.with("viscosity.detector", "none");
    EXPECT_LT(largest_difference(solve(program).state().values, solve(plain).state().values), 1e-3)
        << kind;
  }
}

TEST_P(LargeLinear, ASmoothWaveFromASourceGetsNoViscosity) {
  const Summary summary = solve(Program::from_text(R"(
    state v[2], sxx, syy, sxy
    flux v = -[[sxx, sxy], [sxy, syy]]
    flux sxx = -[4 * v[0], 2 * v[1]]
    flux syy = -[2 * v[0], 4 * v[1]]
    flux sxy = -[v[1], v[0]]
    let phase = (4 * pi * (t - 0.3))^2
    let ricker = (1 - 2 * phase) * exp(-phase - dot(pos, pos) / 0.04^2)
    source sxx = ricker
    source syy = ricker
    mesh = rectangle([-1/3, -1/3], [1/3, 1/3], [8, 8], quad)
    initial = 0
    boundary default = 0
    end = 0.45)"))
                              .summary();
  EXPECT_GT(summary.range.at("sxx").max - summary.range.at("sxx").min, 0);
  EXPECT_EQ(summary.max_viscosity, 0);
}

TEST_P(Linear, AJumpInBoundaryDataIsCaptured) {
  for (const double when : sized(std::vector{-1.0, 0.0, 0.1234}, {0.01})) {
    Solver solver(driven_from_the_left().with("step", 1).with("step_time", when), options());
    solver.advance_to(sized(0.5, 0.15));
    EXPECT_GT(solver.summary().max_viscosity, 0) << when;
    EXPECT_LT(solver.summary().range.at("p").max, 1.02) << when;
  }
}

TEST_P(LargeLinear, AWeakJumpOnASmoothWaveIsCaptured) {
  const Program program = driven_from_the_left().with("sine", 1).with("step_time", 0.3);
  EXPECT_EQ(solve(program).summary().max_viscosity, 0);
  EXPECT_GT(solve(program.with("step", 0.15)).summary().max_viscosity, 0);
}

TEST_P(LargeLinear, ARestartRemembersTheJump) {
  const TemporaryFolder folder;
  const Program program = driven_from_the_left().with("step", 1).with("step_time", 0.02);
  Solver unbroken(program, options());
  Solver resumed(program, options());
  for (int part = 0; part < 8; ++part) {
    unbroken.save_checkpoint(folder / "checkpoint");
    resumed.load_checkpoint(folder / "checkpoint");
    take_steps(unbroken, 9);
    take_steps(resumed, 9);
    ASSERT_EQ(resumed.state().values, unbroken.state().values) << part;
  }
  EXPECT_GT(unbroken.summary().max_viscosity, 0);
}

}  // namespace
}  // namespace dgcc::testing

#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Scheme = NumericsTest;
DGCC_ON_EACH_BACKEND(Scheme);

/// The paper's error on Sod's problem at order 4 on 20 cells.
constexpr double coarse_sod_error = 9.982e-3;

Options in_single_precision(Options options) {
  options.precision = Precision::Single;
  return options;
}

TEST_P(Scheme, SinglePrecisionSolvesSod) {
  const Solver solver = solve(example("shock_tube", 4, 20), in_single_precision(options()));
  EXPECT_EQ(solver.summary().precision, Precision::Single);
  EXPECT_LE(sod_error(solver), coarse_sod_error);
  EXPECT_NEAR(solver.summary().integrals.at("rho").final, 0.5625, 1e-4);
}

TEST_P(Scheme, SinglePrecisionSurvivesAStrongShockAndNearVacuum) {
  for (const std::string name : {"strong_shock", "near_vacuum"}) {
    const Program program = example(name, 4, sized(81, 7));
    const Summary summary = solve(program, in_single_precision(options())).summary();
    EXPECT_GT(summary.range.at("rho").min, 0) << name;
    EXPECT_NEAR(summary.integrals.at("rho").final, name == "strong_shock" ? 1 : 0.4, 0.05);
  }
}

TEST_P(Scheme, EachIntegratorSolvesSod) {
  for (const std::string integrator : {"ssp43", "dp54"}) {
    const Solver solver = solve(example("shock_tube", 4, 20).with("integrator", integrator));
    EXPECT_LE(sod_error(solver), 1.05 * coarse_sod_error) << integrator;
  }
}

TEST_P(Scheme, EachIntegratorMeetsItsToleranceAtItsOrder) {
  const Program growth = Program::from_text(R"(
    state u
    flux u = 0
    source u = cos(t) * u
    mesh = interval(0, 1, 1)
    order = 1
    boundary default = self
    exact = exp(sin(t))
    end = 1e4  # Far off, as steps are held to a share of it.
  )");
  for (const auto& [integrator, power] : {std::pair{"bs32", 3}, {"ssp43", 3}, {"dp54", 5}}) {
    const auto steps = [&, name = integrator](double tolerance) {
      Solver solver(growth.with("integrator", name).with("tolerance", tolerance), options());
      solver.advance_to(6);
      const Summary summary = solver.summary();
      EXPECT_LE(summary.errors.at("u").linf, 3 * tolerance * summary.steps) << name;
      return 1.0 * summary.steps;
    };
    // A tolerance 2^power times as tight halves the step, if the estimate is of the right order.
    const double tolerance = power == 3 ? 1e-5 : 1e-9;
    EXPECT_NEAR(steps(std::ldexp(tolerance, -power)) / steps(tolerance), 2, 0.3) << integrator;
  }
}

TEST_P(Scheme, ViscousCouplingsAreTheUsersOwn) {
  const Solver solver = solve(Program::from_text(R"(
    state plain, spelled, spared
    flux plain = plain
    flux spelled = spelled
    flux spared = spared
    viscous spelled = nu * grad(2 * spelled + 1) / 2
    viscous spared = 0
    mesh = interval(0, 1, 8)
    periodic left, right
    let high = if abs(x - 0.5) < 0.25 then 1 else 0
    initial = state(high, high, high)
    end = 0.1)"));
  const Table state = solver.state();
  EXPECT_LT(largest_difference(state.column("plain"), state.column("spelled")), 1e-12);
  const double ringing = Profile::of_interval(solver, "spared").total_variation() - 2;
  EXPECT_LT(Profile::of_interval(solver, "plain").total_variation() - 2, ringing / 2);
}

TEST_P(Scheme, ACouplingMayDiffuseVelocityAndEnthalpy) {
  const Program program = Program::from_text(R"(
    use "shock_tube.claw"
    viscous m = nu * (rho * grad(u) + outer(u, grad(rho)))
    viscous E = nu * grad(E + p))",
                                             "coupled.claw", source_file("examples"));
  const Solver coupled = solve(program.with("cells", 20));
  EXPECT_LE(sod_error(coupled), 1.1 * coarse_sod_error);
  const Solver plain = solve(example("shock_tube", 4, 20));
  EXPECT_GT(largest_difference(coupled.state().column("E"), plain.state().column("E")), 1e-4);
}

TEST_P(Scheme, TheRiemannSolverIsTheUsersOwn) {
  const Program program = exact_in_time(Program::from_text(R"(
    param upwinding = 0
    state u
    flux u = u
    fn blend(L, R) = (flux(L) + flux(R)) / 2 - upwinding * (R - L) / 2
    riemann = blend
    viscosity.detector = none
    mesh = interval(0, 1, 4)
    periodic left, right
    initial = if x < 0.5 then 1 else 0
    end = 0.05
    let energy = u^2
    output energy)"),
                                        1e-8);
  // The central flux keeps the integral of u^2, and the upwind one loses some at each jump.
  EXPECT_LT(drift(solve(program).summary(), "energy"), 1e-6);
  EXPECT_GT(drift(solve(program.with("upwinding", 1)).summary(), "energy"), 1e-2);
}

struct Units {
  double density = 1, length = 1, time = 1;

  Program sod(int cells) const {
    const double pressure = density * std::pow(length / time, 2);
    return example("shock_tube")
        .with("mesh", "interval(0, 2 * jump, " + std::to_string(cells) + ")")
        .with("jump", length / 2)
        .with("end", time / 4)
        .with("rho_left", density)
        .with("rho_right", density / 8)
        .with("p_left", pressure)
        .with("p_right", pressure / 10);
  }
};

TEST_P(Scheme, ResultsDoNotDependOnUnits) {
  const int cells = sized(41, 5);
  for (const int order : sized(Orders{1, 2, 4}, {4})) {
    const Solver plain = solve(Units{}.sod(cells).with("order", order));
    for (const double k : {1e-6, 1e6}) {
      for (const Units& units : {Units{.density = k}, Units{.length = k}, Units{.time = k}}) {
        SCOPED_TRACE(::testing::Message() << "order " << order << ", units " << units.density << " "
                                          << units.length << " " << units.time);
        const Solver scaled = solve(units.sod(cells).with("order", order));
        EXPECT_EQ(scaled.summary().steps, plain.summary().steps);
        EXPECT_LT(largest_difference(plain.state().column("rho"), scaled.state().column("rho"),
                                     1 / units.density),
                  1e-6);
      }
    }
  }
}

}  // namespace
}  // namespace dgcc::testing

// Stiff sources against exact solutions, published values and explicit steps.
#include <algorithm>
#include <numbers>

#include "tests/common/errors.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

Program study(const std::string& name) {
  return Program::from_file(source_file("bench/" + name + ".claw"));
}

Solver solved(const Program& program, const Options& options = options_for(Backend::Cpu)) {
  Solver solver(program, options);
  solver.advance_to(*solver.end());
  return solver;
}

double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

TEST(Relaxation, TakesTheWavesStepsAtAnyRelaxationTime) {
  const Program program = study("relaxation");
  const std::int64_t steps = solved(program).summary().steps;
  for (const double tau : {1.0, 1e-2, 1e-3, 1e-4, 1e-6, 1e-10}) {
    const Summary summary = solved(program.with("tau", tau)).summary();
    EXPECT_LT(summary.steps + summary.rejected, 1.05 * steps) << tau;
    EXPECT_LT(summary.errors.at("u").l2, 1e-4) << tau;
    EXPECT_LT(summary.errors.at("v").l2, 1e-4) << tau;
    EXPECT_TRUE(summary.warnings.empty()) << tau;
  }
}

TEST(Relaxation, IsOfSecondOrderAtBothEnds) {
  for (const double tau : {1.0, 1e-10}) {
    const auto error = [&](int cells) {
      return solved(study("relaxation").with("tau", tau).with("cells", cells))
          .summary()
          .errors.at("v")
          .l2;
    };
    EXPECT_GT(std::log2(error(20) / error(40)), 1.9) << tau;
  }
}

TEST(Relaxation, FindsTheLimitFromDataFarFromIt) {
  Solver solver(study("relaxation").with("tau", 1e-10), options_for(Backend::Cpu));
  solver.set_state([](const Point& x, std::span<double> state) {
    state[0] = std::cos(2 * std::numbers::pi * x[0]);
    state[1] = std::sin(4 * std::numbers::pi * x[0]);
  });
  solver.advance_to(1);
  const Summary summary = solver.summary();
  EXPECT_LT(summary.errors.at("u").l2, 1e-3);
  EXPECT_LT(summary.steps, 1.2 * solved(study("relaxation")).summary().steps);
  const Table at = solver.sample({{0.13}});
  EXPECT_NEAR(at.at(0, "v"), at.at(0, "u") / 2, 1e-8);
}

TEST(Relaxation, HoldsInSinglePrecision) {
  Options options = options_for(Backend::Cpu);
  options.precision = Precision::Single;
  for (const double tau : {1.0, 1e-10}) {
    const Summary summary = solved(study("relaxation").with("tau", tau), options).summary();
    EXPECT_LT(summary.errors.at("v").l2, 1e-4) << tau;
    EXPECT_LT(summary.steps + summary.rejected, 270) << tau;
  }
}

/// The values at 1e11 are those of the Test Set for IVP Solvers, and those at 40 Hairer and
/// Wanner's.
TEST(Robertson, GivesThePublishedValuesAndConserves) {
  const auto expect = [](double end, const std::vector<double>& published) {
    const Solver solver = solved(study("robertson").with("end", end));
    const Table found = solver.sample({{0.3}});
    double sum = 0;
    for (std::size_t i = 0; i < published.size(); ++i) {
      const double value = found.at(0, solver.state_columns()[i]);
      EXPECT_NEAR(value / published[i], 1, 5e-5) << end;
      sum += value;
    }
    EXPECT_NEAR(sum, 1, 1e-13);
    EXPECT_LT(solver.summary().steps, 600);
  };
  expect(40, {0.7158271, 9.185535e-6, 0.2841637});
  expect(1e11, {2.083340e-8, 8.333361e-14, 0.99999998});
}

TEST(Robertson, AgreesOnBothBackEnds) {
  if (!has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  const auto state = [](Backend backend) {
    Solver solver(study("robertson"), options_for(backend));
    take_steps(solver, 40);
    return solver.state().values;
  };
  EXPECT_LT(largest_difference(state(Backend::Cpu), state(Backend::Cuda)), 1e-10);
}

TEST(Friction, CostsNoStepsAndKeepsTheFrontOfTinyExplicitOnes) {
  const Program flood = study("rough_flood");
  const Solver rough = solved(flood);
  const Summary summary = rough.summary();
  EXPECT_LT(summary.steps + summary.rejected, solved(flood.with("roughness", 0)).summary().steps);
  EXPECT_GE(summary.range.at("h").min, 0);
  EXPECT_LT(drift(summary, "h"), 1e-13);

  const Solver tiny = solved(flood.with("integrator", "ssp43").with("tolerance", 1e-6));
  EXPECT_GT(tiny.summary().steps, 5 * summary.steps);
  std::vector<Point> points;
  for (int i = 0; i < 1000; ++i) points.push_back({i / 10.0});
  const auto front = [&](const Solver& solver) {
    const auto is_wet = [](double depth) { return depth > 1e-3; };
    return std::ranges::count_if(solver.sample(points).column("h"), is_wet) / 10.0;
  };
  EXPECT_NEAR(front(rough), front(tiny), 0.5);  // A fifth of a cell.
}

/// The source pulls towards `1`, and what balances it is as stiff.
TEST(StiffSource, FollowsAManufacturedSolutionWithAWeightAFieldAndDiffusion) {
  const Program program = Program::from_text(R"(param rate = 1
      param cells = 4
      field k = 2 + sin(2 * pi * x)
      weight = 1 + y
      state a, b
      flux a = [b, 0]
      flux b = [a, 0]
      diffusion a = 1e-3 * grad(a)
      source b = rate * k * (1 - b^3) - 0.1 * grad(a)[0]
      implicit b
      manufactured = state(sin(2 * pi * (x - t)), 2 + cos(2 * pi * x) * cos(t + y))
      mesh = rectangle(0, [1, 0.25], [2 * cells, cells / 2], triangle)
      periodic left, right
      boundary default = exact
      viscosity.detector = none
      order = 3
      end = 0.2)");
  for (const double rate : {1.0, 1e9}) {
    const auto error = [&](int cells) {
      const Summary summary = solved(program.with("rate", rate).with("cells", cells)).summary();
      EXPECT_LT(summary.steps, 300);
      return summary.errors.at("a").l2;
    };
    EXPECT_LT(error(4), 1e-3) << rate;
    EXPECT_GT(error(2) / error(4), 7) << rate;
  }
}

/// The equilibrium's source is not zero, but balances its flux.
TEST(StiffSource, KeepsAnEquilibriumAndStopsAtASteadyState) {
  const Program program = Program::from_text(R"(param rate = 1
      param push = 0
      state u
      flux u = u
      source u = -rate * (u^2 - (2 + sin(x))^2) + cos(x)
      implicit u
      equilibrium = 2 + sin(x)
      initial = equilibrium + push * sin(x / 2)^2
      mesh = interval(0, 2 * pi, 8)
      periodic left, right
      monitor residual
      end = 20)");
  for (const double rate : {1.0, 1e10}) {
    Solver resting(program.with("rate", rate), options_for(Backend::Cpu));
    const std::vector<double> before = resting.state().values;
    take_steps(resting, 20);
    EXPECT_LT(largest_difference(resting.state().values, before), 1e-13) << rate;

    const Solver pushed = solved(program.with("rate", rate).with("push", 0.5));
    EXPECT_LT(largest_difference(pushed.state().values, before), 1e-11) << rate;
    EXPECT_LT(pushed.summary().monitors.at("residual"), 1e-11) << rate;
    EXPECT_GT(pushed.monitors().at(0, "residual"), 0.5) << rate;
  }
}

/// Fuel that enters the flame is burnt within a millionth of a step, and its heat goes into `E`.
TEST(StiffSource, BurnsWithoutLosingEnergyOrPositivity) {
  const Program program = Program::from_text(R"(use euler
      param rate = 1e9
      state fuel
      flux fuel = fuel * u
      let burning = rate * fuel * (if x < 0.6 then 1 else 0)
      source fuel = -burning
      source E = 2 * burning
      implicit fuel, E
      positive rho, p, fuel
      mesh = interval(0, 1, 20)
      initial = if x < 0.5 then with(gas(1, 0, 1), fuel = 1) else with(gas(4, 0, 8), fuel = 4)
      boundary default = wall
      end = 0.2)");
  const Summary summary = solved(program).summary();
  const auto [energy, fuel] = std::pair(summary.integrals.at("E"), summary.integrals.at("fuel"));
  EXPECT_NEAR(energy.final + 2 * fuel.final, energy.initial + 2 * fuel.initial, 1e-11);
  EXPECT_LT(fuel.final, fuel.initial - 0.9);  // All that started in the flame.
  EXPECT_GE(summary.range.at("fuel").min, -1e-14);
  // At this rate the waves are as fast, and the source is not stiff.
  EXPECT_LT(summary.rhs_evals, 1.5 * solved(program.with("rate", 100)).summary().rhs_evals);
}

constexpr const char* awkward_sources = R"(param dry = 0
param smooth = 0
param saturating = 0
param growth = 0
state u, w
flux u = 0
flux w = 0
source u = growth * u - dry * sign(u) - smooth * tanh(u / 1e-6) - saturating * u / (1e-6 + u)
implicit u
mesh = interval(0, 1, 2)
order = 1
periodic left, right
initial = state(1, 7)
end = 2
)";

TEST(StiffSource, FindsTheRightRootOfSourcesThatSaturateOrGrow) {
  const Program program = Program::from_text(awkward_sources);
  const auto last = [](const Program& each) { return solved(each).summary().range.at("u").max; };
  EXPECT_NEAR(last(program.with("smooth", 1)), 0, 1e-9);
  EXPECT_NEAR(last(program.with("saturating", 1)), 0, 1e-9);
  // The first step that is tried spans many of its times of growth.
  EXPECT_NEAR(std::log(last(program.with("growth", 1e6).with("end", 1e-5))), 10, 1e-2);
  Solver solver(program.with("growth", 1e9), options_for(Backend::Cpu));
  solver.step();
  EXPECT_NEAR(solver.summary().range.at("u").max / std::exp(1e9 * solver.time()), 1, 1e-3);
}

TEST(StiffSource, ThatHasNoSolutionEndsWithThePlaceAndTheState) {
  const std::string message =
      message_of<SolutionError>([] { solved(Program::from_text(awkward_sources).with("dry", 1)); });
  EXPECT_CONTAINS(message, "at t = 1: the implicit source of u has no solution at x = ");
  EXPECT_CONTAINS(message, "w = 7, however short the step");
}

}  // namespace
}  // namespace dgcc::testing

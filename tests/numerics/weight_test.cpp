// `weight`: spheres, axes of symmetry and nozzles.
#include <fmt/core.h>

#include <algorithm>

#include "tests/common/errors.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Weights = NumericsTest;
DGCC_ON_EACH_BACKEND(Weights);
using LargeWeights = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeWeights);

std::string unit_mesh(const std::string& shape, int cells) {
  if (shape == "interval") return fmt::format("interval(0, 1, {})", cells);
  if (shape == "tet" || shape == "hex")
    return fmt::format("box(0, [1, 1, 1], [{}, 1, 1], {})", cells, shape);
  return fmt::format("rectangle(0, [1, 1], [{0}, {0}], {1})", cells, shape);
}

/// A gas between walls. The weights are beyond a float's range.
Program vessel(const std::string& shape) {
  return Program::from_text(R"(use euler
    param power = 1; param blast = 0
    weight = 1e50 * x^power
    source m = p * grad(weight) / weight
    initial = gas(1, 0, if x < 0.5 then 1 + blast else 1)
    boundary default = wall
    order = 2
    monitor energy = integral(E), sides = integral(1, left, right), pressure = at(p, 0.9 * I[0]))")
      .with("mesh", unit_mesh(shape, 2));
}

void expect_rest_and_conservation(const std::string& shape, Options where, Precision precision) {
  SCOPED_TRACE(shape);
  where.precision = precision;
  const double round_off = precision == Precision::Double ? 1e-13 : 2e-5;
  Solver solver(vessel(shape), where);
  for (const int power : {1, 2}) {
    solver.set("power", power);
    solver.reset();
    const Summary summary = after_steps(solver, 3);
    EXPECT_LT(std::max(summary.range.at("m_x").max, -summary.range.at("m_x").min), round_off);
    EXPECT_NEAR(summary.volume / 1e50, 1.0 / (power + 1), 1e-14);
    EXPECT_NEAR(summary.monitors.at("energy") / 1e50, 2.5 / (power + 1), round_off);
    EXPECT_NEAR(summary.monitors.at("sides") / 1e50, 1, round_off);
    EXPECT_NEAR(summary.monitors.at("pressure"), 1, round_off);
  }
  // No quadrature is exact for this weight.
  solver.set("power", 1.5);
  solver.set("blast", 100);
  solver.reset();
  const Summary summary = after_steps(solver, 6);
  EXPECT_GT(summary.max_viscosity, 0);
  EXPECT_LT(drift(summary, "rho"), round_off);
  EXPECT_LT(drift(summary, "E"), round_off);
  EXPECT_NEAR(summary.monitors.at("energy") / summary.integrals.at("E").initial, 1, round_off);
}

TEST_P(Weights, KeepAGasAtRestAndConserve) {
  for (const char* shape :
       sized<std::vector<const char*>>({"interval", "triangle", "tet", "hex"}, {"triangle"})) {
    expect_rest_and_conservation(shape, options(), Precision::Double);
  }
  if (!simulated()) expect_rest_and_conservation("quad", options(), Precision::Single);
}

TEST(Weight, ARefusedValueLeavesTheSolverAsItWas) {
  Solver solver(vessel("interval"), options_for(Backend::Cpu));
  EXPECT_CONTAINS(message_of<InputError>([&] { solver.set("power", -1); }),
                  "the weight is inf at x = 0");
  EXPECT_THROW(solver.set("weight", "x"), UsageError);
  EXPECT_NEAR(after_steps(solver, 2).monitors.at("energy") / 1e50, 1.25, 1e-13);
}

TEST_P(LargeWeights, AUniformStreamThinsOutAsItSpreads) {
  const Summary summary = solve(Program::from_text(R"(use advection
    weight = exp(x)
    mesh = interval(0, 1, 40)
    exact = exp(-min(t, x))
    boundary default = exact
    end = 0.2)"))
                              .summary();
  EXPECT_LT(summary.errors.at("u").l1, 1e-4);
}

TEST_P(LargeWeights, ASphericalWaveConvergesAtFullOrderUpToTheAxis) {
  const Program wave = exact_in_time(Program::from_text(R"(use wave
    weight = if dim == 1 then x^2 else y
    source v = u * grad(weight) / weight
    let r = 4 * norm(pos) + 1e-30
    let shape = sin(r) / r
    let slope = if r < 1e-3 then -1 / 3 else (cos(r) - shape) / r^2
    exact = state(shape * cos(4 * t), -4 * pos * slope * sin(4 * t))
    boundary default = exact
    order = 3
    end = 0.5)"),
                                     1e-9);
  for (const std::string shape : {"interval", "triangle", "quad"}) {
    const auto error = [&](int cells) {
      return solve(wave.with("mesh", unit_mesh(shape, cells))).summary().errors.at("u");
    };
    // The error that a sphere focuses on its centre takes more cells to settle.
    const int cells = shape == "interval" ? 12 : 6;
    const Summary::Norms coarse = error(cells), fine = error(2 * cells);
    EXPECT_GT(std::log2(coarse.l2 / fine.l2), 3.8) << shape;
    EXPECT_GT(std::log2(coarse.linf / fine.linf), 3.4) << shape;
  }
}

TEST_P(LargeWeights, NoiseAtTheAxisNeitherGrowsNorShortensTheStepMuch) {
  const Program noise = Program::from_text(R"(use wave
    param power = 0
    weight = x^power
    source v = u * grad(weight) / weight
    mesh = rectangle(0, [1, 1], [2, 2], triangle)
    initial = state(random(1) - 0.5, 0)
    boundary default = wall
    viscosity.detector = none
    tolerance = 1e6   # So that stability alone sets the step.
    end = 20
    monitor energy = integral(u^2 + dot(v, v)))");
  const double plain_steps = solve(noise).summary().steps;
  for (const int power : {1, 2}) {
    const Solver solver = solve(noise.with("power", power));
    const std::vector<double> energy = solver.monitors().column("energy");
    EXPECT_TRUE(std::is_sorted(energy.rbegin(), energy.rend())) << power;
    EXPECT_LT(solver.summary().steps, (power == 1 ? 1.3 : 2.3) * plain_steps);
  }
}

TEST_P(LargeWeights, AManufacturedSolutionHasTheWeight) {
  const Summary summary = solve(exact_in_time(Program::from_text(R"(use burgers
    weight = 2 + sin(2 * pi * x)
    mesh = interval(0, 1, 20)
    periodic left, right
    manufactured = 2 + cos(2 * pi * x - t)
    end = 0.3)"),
                                              1e-9))
                              .summary();
  EXPECT_LT(summary.errors.at("u").linf, 1e-5);
}

TEST_P(LargeWeights, SedovsShockReachesItsRadius) {
  const Solver sphere = solve(example("sedov_sphere"));
  EXPECT_NEAR(Profile::of_interval(sphere, "rho", 0, 1.2).last_crossing(3), 1, 0.01);
  EXPECT_NEAR(sphere.summary().integrals.at("E").initial, 0.851072, 1e-5);
  EXPECT_LT(drift(sphere.summary(), "E"), 1e-12);

  constexpr int cells = 16;
  const Solver plane = solve(example("sedov_axis").with("cells", cells));
  for (const Point& end : {Point{1.2, 0}, {0.9, 0.9}, {0, 1.2}}) {
    EXPECT_NEAR(Profile::along(plane, "rho", {}, end).last_crossing(2), 1, 1.2 / cells);
  }
  EXPECT_LT(drift(plane.summary(), "E"), 1e-12);
}

/// Where a normal shock loses as much total pressure as the outlet asks for.
double nozzle_shock(double back_pressure) {
  const auto root = [](double low, double high, auto rising) {
    for (int i = 0; i < 60; ++i) (rising((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
    return low;
  };
  const auto heat = [](double mach) { return 1 + 0.2 * mach * mach; };
  const auto area = [&](double mach) { return std::pow(heat(mach) / 1.2, 3) / mach; };
  const double leaving = root(0, 1, [&](double mach) {
    return back_pressure * 5.95 - area(mach) / std::pow(heat(mach), 3.5);
  });
  const double kept = back_pressure * std::pow(heat(leaving), 3.5);
  const double before = root(1, 5, [&](double mach) {
    return kept -
           std::pow(1.2 * mach * mach / heat(mach), 3.5) * std::pow(6 / (7 * mach * mach - 1), 2.5);
  });
  return 1.5 + std::sqrt((area(before) - 1) / 2.2);
}

TEST_P(LargeWeights, ANozzlesShockStandsInItsPlace) {
  constexpr int cells = 30;
  for (const double back : {0.6784, 0.5}) {
    const Solver solver = solve(example("nozzle").with("cells", cells).with("back_pressure", back));
    EXPECT_NEAR(Profile::of_interval(solver, "mach", 0, 3).last_crossing(1), nozzle_shock(back),
                3.0 / cells);
    const Summary summary = solver.summary();
    const double choked = std::sqrt(1.4) / std::pow(1.2, 3);
    EXPECT_NEAR(summary.monitors.at("inflow"), choked, 1e-3);
    EXPECT_NEAR(summary.monitors.at("outflow"), choked, 1e-3);
    for (const Diagnostic& warning : summary.warnings) ADD_FAILURE() << warning.text();
  }
}

TEST(Weight, AnUnusableOneIsRefusedWithItsPlace) {
  const std::string start =
      "use burgers; mesh = interval(-1, 1, 4); periodic left, right; initial = 1\n";
  for (const auto& [line, message] :
       {std::pair{"weight = x", ":2:1: error: the weight is -0.75 at x = -0.75"},
        {"weight = x^2", "the weight is 0 at x = 0,"},
        {"weight = sqrt(x)", "the weight is not a number at x = -0.75"},
        {"weight = if x < 0 then 1 + x^2 else 2", "jumps from 1 to 2 at x = 0;"},
        {"weight = if x <= 0 then 1 + x^2 else 2", "jumps from 1 to 2 at x = 0;"},
        {"weight = if abs(x) < 0.3 then 1 else 2", "to 2 at x = -0.3"},
        {"weight = 2 + x", "jumps from 1 at x = -1 to 3 at x = 1"},
        {"weight = 1 + t", "'weight' cannot depend on the time"},
        {"weight = u", "'weight' cannot depend on the state"},
        {"source u = weight", "'weight' is used here, but not given"},
        {"param weight = 1; weight = 2", "'weight' is also a param"}}) {
    EXPECT_CONTAINS(message_of<InputError>([&] { check(Program::from_text(start + line)); }),
                    message);
  }
  const Program own = Program::from_text(start + "param weight = 1; source u = weight; end = 1");
  EXPECT_TRUE(check(own.with("weight", -3)).empty());
}

}  // namespace
}  // namespace dgcc::testing

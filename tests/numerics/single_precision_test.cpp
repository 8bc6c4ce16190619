// Neither units nor the origin matter in single precision.
#include "tests/common/errors.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

/// Sod's problem, in units of length L, density R and speed V.
constexpr const char* tube_in_units = R"(use euler
  param L = 1; param R = 1; param V = 1; param x0 = 0; param cells = 40
  mesh = interval(x0, x0 + L, cells)
  initial = if x - x0 < L / 2 then gas(R, 0, R * V^2) else gas(R / 8, 0, R * V^2 / 10)
  boundary default = initial
  output entropy = log(p / rho^gamma) - log(V^2 * R^(1 - gamma))
  end = 0.2 * L / V)";

struct UserUnits {
  double length = 1, density = 1, speed = 1, origin = 0;

  Program tube() const {
    return Program::from_text(tube_in_units)
        .with("L", length)
        .with("R", density)
        .with("V", speed)
        .with("x0", origin);
  }
};

constexpr UserUnits interstellar{3e18, 1.7e-24, 1e6, -4e25};

class SinglePrecision : public NumericsTest {
 protected:
  static Options single() {
    Options chosen = options();
    chosen.precision = Precision::Single;
    return chosen;
  }

  static void expect_alike(const Solver& solver, const UserUnits& units, const Solver& plain) {
    const Table found = solver.state();
    const Table wanted = plain.state();
    const double pressure = units.density * units.speed * units.speed;
    const std::map<std::string, double> unit_of{
        {"rho", units.density}, {"E", pressure}, {"u_x", units.speed},
        {"p", pressure},        {"entropy", 1},  {"nu", units.length * units.speed}};
    for (std::size_t row = 0; row < found.rows(); ++row) {
      ASSERT_NEAR((found.at(row, "x") - units.origin) / units.length, wanted.at(row, "x"), 1e-6);
      for (const auto& [name, unit] : unit_of) {
        ASSERT_NEAR(found.at(row, name) / unit, wanted.at(row, name), 2e-4) << name;
      }
    }
  }
};
DGCC_ON_EACH_BACKEND(SinglePrecision);

TEST_P(SinglePrecision, AShockTubeIsTheSameInAnyUnitsWithTheSameKernels) {
  const int cells = sized(40, 8);
  const int steps = sized(150, 3);
  const Solver plain =
      after_steps(steps, UserUnits().tube().with("cells", cells), options_for(Backend::Cpu));
  ASSERT_GT(plain.summary().max_viscosity, 0);
  bool is_first = true;
  for (const UserUnits& units : {interstellar, UserUnits{1e-45, 1e60, 1e-20, 1e-39}}) {
    const Solver solver = after_steps(steps, units.tube().with("cells", cells), single());
    EXPECT_TRUE(std::exchange(is_first, false) || solver.summary().cache_hit);
    EXPECT_TRUE(solver.warnings().empty());
    EXPECT_NEAR(solver.time() * units.speed / units.length / plain.time(), 1, 1e-4);
    expect_alike(solver, units, plain);
  }
}

using SinglePrecisionOnCpu = SinglePrecision;
INSTANTIATE_TEST_SUITE_P(Backends, SinglePrecisionOnCpu, ::testing::Values(Backend::Cpu));

TEST_P(SinglePrecisionOnCpu, CheckpointsAreInTheUsersUnitsAndContinueToTheSameBits) {
  const TemporaryFolder folder;
  Solver unbroken = after_steps(40, interstellar.tube(), single());
  unbroken.save_checkpoint(folder / "checkpoint");
  take_steps(unbroken, 40);
  const auto resumed = [&](const Options& where) {
    Solver solver(interstellar.tube(), where);
    solver.load_checkpoint(folder / "checkpoint");
    take_steps(solver, 40);
    return solver;
  };
  EXPECT_EQ(resumed(single()).state().values, unbroken.state().values);
  expect_alike(resumed(options()), interstellar, after_steps(80, UserUnits().tube()));
}

TEST_P(SinglePrecisionOnCpu, UnitsFollowANewParamAndAGivenState) {
  const Solver plain = after_steps(40, UserUnits().tube());
  Solver solver = after_steps(2, UserUnits().tube(), single());
  const std::vector<double> before = solver.state().column("E");
  solver.set("V", 1e-6);
  EXPECT_EQ(solver.state().column("E"), before);
  solver.set("R", 1e-50);
  solver.reset();
  take_steps(solver, 40);
  expect_alike(solver, {.density = 1e-50, .speed = 1e-6}, plain);

  const std::string law = "use euler\nmesh = interval(0, 1, 40)\nboundary default = wall";
  Solver given(Program::from_text(law), single());
  given.set_state([](const Point& at, std::span<double> u) {
    u[0] = at[0] < 0.5 ? 1e-50 : 1.25e-51;
    u[1] = 0;
    u[2] = at[0] < 0.5 ? 2.5e-30 : 2.5e-31;
  });
  take_steps(given, 40);
  EXPECT_NEAR(given.time() * 1e10 / plain.time(), 1, 1e-4);
  EXPECT_NEAR(given.summary().range.at("u_x").max / 1e10, plain.summary().range.at("u_x").max,
              1e-3);
}

TEST_P(SinglePrecisionOnCpu, ALakeFarFromTheOriginStaysAtRest) {
  const Program lake = Program::from_text(R"(use shallow_water
    param centre = [451000, 5400000]
    let d = pos - centre
    let bed = 0.5 * exp(-dot(d, d) / 50)
    mesh = rectangle(centre - [20, 20], centre + [20, 20], [12, 12], triangle)
    source q = g * h * bed * d / 25
    initial = state(1 - bed, 0)
    boundary default = wall
    end = 10)");
  const Solver solver = solve(lake, single());
  const auto [least, most] = solver.summary().range.at("u_x");
  EXPECT_LT(std::max(-least, most), 3e-4);
  EXPECT_NEAR(solver.sample({{451001, 5400002, 0}}).at(0, "h"), 1 - 0.5 * std::exp(-0.1), 1e-4);
}

TEST_P(SinglePrecisionOnCpu, UnitsFollowAStateThatGrows) {
  // u = seed * exp(rate * t) + inflow * t, where one of the two is 0.
  const Program program = Program::from_text(R"(use burgers
    param direction = 0; param seed = 0; param rate = 0; param inflow = 0
    source u = rate * u + inflow
    mesh = interval(0, 1, 2)
    periodic left, right
    initial = seed
    tolerance = 1e-6
    output square = u^2
    end = 1)");
  const auto square = [](const Program& grown) {
    return solve(grown, single()).summary().range.at("square").max;
  };
  EXPECT_NEAR(square(program.with("inflow", 3e-70)) / 9e-140, 1, 1e-5);
  EXPECT_NEAR(square(program.with("seed", 1e-30).with("rate", 120)) / (1e-60 * std::exp(240)), 1,
              1e-2);
}

TEST_P(SinglePrecisionOnCpu, ARunIsWarnedOfWhatItCannotHold) {
  const Program faint = UserUnits().tube().with("initial", "gas(1, 0, 1e5 + 1e-3 * sin(6 * x))");
  EXPECT_TRUE(check(faint, options()).empty());
  const std::vector<Diagnostic> warnings = check(faint, single());
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_CONTAINS(warnings[0].message, "single precision cannot hold E in the initial data");
  EXPECT_CONTAINS(warnings[0].message, "double precision");

  const Program with_exact = faint.with("exact", "initial").with("end", 0);
  std::vector<std::string> heard;
  converge(
      with_exact,
      {.levels = 1, .on_warning = [&](const Diagnostic& said) { heard.push_back(said.message); }},
      single());
  EXPECT_EQ(heard, std::vector{warnings[0].message});
}

}  // namespace
}  // namespace dgcc::testing

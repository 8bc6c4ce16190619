#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Species = NumericsTest;
using LargeSpecies = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Species);
DGCC_ON_EACH_BACKEND(LargeSpecies);

Program dyed_gas(const std::string& bounds) {
  return Program::from_text(R"(
    param kick = 0
    state dye, rho, m, E
    let u = m / rho
    let p = 0.4 * (E - m * u / 2)
    flux dye = dye * u
    flux rho = m
    flux m = m * u + p
    flux E = (E + p) * u
    wavespeed = abs(u) + sqrt(1.4 * p / rho)
    let r = 1 + 0.2 * sin(2 * pi * (x - t))
    mesh = interval(0, 1, 16)
    periodic left, right
    exact = state(if 0.4 < mod(x - t, 1) < 0.7 then r else 0, r, r,
                  2.5 + r / 2 + (if x < 0.5 then kick else 0))
    output share = dye / rho
    end = 0.3
    positive rho, p)" + bounds);
}

TEST_P(Species, BoundsOnADyeChangeNothingElse) {
  const auto run = [&](const Program& program) {
    Solver solver(program, options());
    for (int step = 1; step <= sized(400, 12); ++step) solver.advance_to(2e-4 * step);
    return solver;
  };
  // The second has a shock, and so viscosity. Both take steps short enough to be the same.
  for (const double kick : {0.0, 3.0}) {
    const Solver bounded =
        run(dyed_gas(", dye, rho - dye").with("kick", kick).with("tolerance", 1e-1));
    const Solver free = run(dyed_gas("").with("kick", kick).with("tolerance", 1e-1));
    const Summary summary = bounded.summary();
    EXPECT_EQ(summary.max_viscosity > 0, kick > 0);
    EXPECT_GE(summary.range.at("share").min, -1e-13);
    EXPECT_LE(summary.range.at("share").max, 1 + 1e-13);
    EXPECT_LT(free.summary().range.at("share").min, -0.01);
    EXPECT_LT(drift(summary, "dye"), 1e-13);
    EXPECT_LT(largest_difference(bounded.state().column("rho"), free.state().column("rho")),
              summary.rejected == 0 ? 1e-12 : 1e-5);
  }
}

// The front moves at Chapman and Jouguet's speed, 7.125.
TEST_P(LargeSpecies, ABoundOnTheFuelDoesNotSetADetonationOff) {
  const std::string law = R"(
    state rho, m, E, fuel
    let u = m / rho
    let p = 0.4 * (E - m * u / 2 - 25 * fuel)
    flux rho = m
    flux m = m * u + p
    flux E = (E + p) * u
    flux fuel = fuel * u
    source fuel = -16418 * fuel * exp(-25 * rho / p)
    wavespeed = abs(u) + sqrt(1.4 * p / rho)
    fn mixture(r, v, P, Y) = state(r, r * v, P / 0.4 + r * v^2 / 2 + 25 * r * Y, r * Y)
    param cells = 30
    mesh = interval(0, 15, cells)
    initial = if x < 2 then mixture(1.6812, 2.8867, 21.5672, 0) else mixture(1, 0, 1, 1)
    boundary default = initial
    output p
    end = 1
    positive rho, p)";
  const auto miss = [&](const Program& program) {
    return std::abs(Profile::of_interval(solve(program), "p", 0, 15).last_crossing(10) - 9.125);
  };
  const Program bounded = Program::from_text(law + ", fuel");
  EXPECT_LT(miss(bounded), miss(Program::from_text(law)));
  EXPECT_LT(miss(bounded.with("cells", 240)), 0.1);
}

}  // namespace
}  // namespace dgcc::testing

// Products of derivatives in sources, and equilibria.
#include <algorithm>

#include "tests/common/errors.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Products = NumericsTest;
DGCC_ON_EACH_BACKEND(Products);
using LargeProducts = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeProducts);

TEST_P(Products, AnInterfaceBetweenGasesLeavesTheFlowUniform) {
  const Program program =
      example("two_gases")
          .with("mesh", sized<std::string>("rectangle([0, 0], [1, 1], [8, 8], triangle)",
                                           "interval(0, 1, 5)"))
          .with("initial",
                "if norm(pos - I[0] / 3) < 0.3 then gas(0.14, I[0], 1, 5 / 3) else gas(1, I[0], 1, "
                "1.4)");
  const Solver solver = after_steps(sized(100, 5), program);
  const Table state = solver.state();
  for (std::size_t row = 0; row < state.rows(); ++row) {
    ASSERT_NEAR(state.at(row, "p"), 1, 1e-12);
    ASSERT_NEAR(state.at(row, "m_x") / state.at(row, "rho"), 1, 1e-12);
  }
  EXPECT_GT(solver.summary().max_viscosity, 0);
}

TEST_P(LargeProducts, AShockFollowsTheStraightPath) {
  // Along it, u times the slope of u is Burgers' flux, so the shock runs at the mean of its sides.
  const Summary summary = solve(Program::from_text(R"(state u
      source u = -u * grad(u)
      mesh = interval(0, 1, 40)
      exact = if x < 0.2 + 1.25 * t then 2 else 0.5
      boundary default = exact
      end = 0.4)"))
                              .summary();
  EXPECT_NEAR(summary.integrals.at("u").final, 2 * 0.7 + 0.5 * 0.3, 1e-6);
  EXPECT_LT(summary.errors.at("u").l1, 0.01);
}

TEST_P(LargeProducts, AManufacturedSolutionConvergesWithSmoothFields) {
  const Program program = exact_in_time(Program::from_text(R"(param cells = 4
      field k = 2 + sin(3 * x + y)
      state a, b
      flux a = k * a * [1, 0.5]
      source a = b * grad(k)[1]
      source b = -dot([a, k], grad(b))
      manufactured = state(2 + sin(2 * x - y + t), cos(x + 2 * y - t))
      mesh = rectangle([0, 0], [1, 1], [cells, cells], triangle)
      boundary default = exact
      order = 3
      end = 0.3)"),
                                        1e-9);
  const Summary coarse = solve(program).summary();
  const Summary fine = solve(program.with("cells", 8)).summary();
  for (const char* column : {"a", "b"}) {
    EXPECT_GT(std::log2(coarse.errors.at(column).l2 / fine.errors.at(column).l2), 3.7) << column;
  }
}

/// An isothermal column between walls, with its lowest mode of sound. Only `m` is exact.
constexpr const char* column_of_air = R"(use euler
param g = 1
param size = 0
param cells = 3
source m = -rho * g * I[0]
source E = -g * m[0]
equilibrium = gas(exp(-x), 0, exp(-x))
let frequency = sqrt(gamma * ((pi / 2)^2 + 1 / 4))
exact = with(equilibrium, m = size * exp(-x / 2) * sin(pi * x / 2) * cos(frequency * t) * I[0])
mesh = interval(0, 2, cells)
boundary default = wall
order = 2
end = 3
)";

TEST_P(Products, AnAtmosphereStaysAtRestOnACoarseMesh) {
  const Summary summary =
      after_steps(sized(500, 5), Program::from_text(column_of_air).with("end", 1e3)).summary();
  EXPECT_LT(summary.errors.at("m_x").linf, 1e-14);
  if (simulated()) return;
  const Summary air =
      after_steps(200, example("atmosphere").with("warmth", 0).with("cells", 2)).summary();
  EXPECT_LT(std::max(air.range.at("u_y").max, -air.range.at("u_y").min), 1e-11);
}

TEST_P(LargeProducts, ASmallDisturbanceOfAnAtmosphereConverges) {
  const Program program = Program::from_text(column_of_air).with("size", 1e-8);
  const double coarse = solve(program.with("cells", 8)).summary().errors.at("m_x").l2;
  const double fine = solve(program.with("cells", 16)).summary().errors.at("m_x").l2;
  EXPECT_GT(std::log2(coarse / fine), 2.8);
  EXPECT_LT(fine, 1e-3 * 1e-8);
}

TEST_P(LargeProducts, AFalseEquilibriumIsRefused) {
  const Program program = Program::from_text(column_of_air);
  const auto refusal = [](const auto& work) { return message_of<InputError>(work); };
  EXPECT_CONTAINS(refusal([&] { check(program.with("g", 1.01)); }),
                  ":7:1: error: this is no equilibrium: m_x");
  EXPECT_CONTAINS(refusal([&] { const Solver solver(program.with("g", 1.01), options()); }),
                  "no equilibrium");
  EXPECT_CONTAINS(refusal([&] { Solver(program, options()).set("g", 2); }), "no equilibrium");

  const Program layered = program.with("g", 0);
  EXPECT_NO_THROW(check(layered.with("equilibrium", "gas(if x < 1 then 1 else 3, 0, 1)")));
  EXPECT_CONTAINS(
      refusal([&] { check(layered.with("equilibrium", "gas(1, 0, if x < 1 then 1 else 3)")); }),
      "would make waves");
}

}  // namespace
}  // namespace dgcc::testing

// Diffusion beside the language's other features, against exact solutions.
#include <cmath>

#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

Summary quiet_run(const Program& program, Precision precision = Precision::Double) {
  Options options = options_for(Backend::Cpu);
  options.precision = precision;
  Solver solver(program, options);
  solver.advance_to(*solver.end());
  for (const Diagnostic& warning : solver.warnings()) ADD_FAILURE() << warning.text();
  return solver.summary();
}

TEST(DiffusingLaws, TwoMaterialsAndACooledWallSettleInAnyUnits) {
  const Program slab = Program::from_text(R"(param L = 1e-9; param K = 1e-20; param C = 1e30
    state e
    field k = K * (if x < L / 2 then 1 else 4)
    field capacity = if x < L / 2 then 1 else 3
    let T = e / (C * capacity)
    diffusion e = k * grad(T)
    mesh = interval(0, L, 4)
    order = 2
    initial = 0
    boundary left = 400 * C * capacity
    boundary right = diffusive(self, 8 * K / L * (100 - T))
    monitor middle = at(T, L / 2), skin = at(T, L)
    end = 4 * L^2 * C / K)");
  // The resistances are as 4 : 1 : 1.
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    const Summary summary = quiet_run(slab, precision);
    EXPECT_NEAR(summary.monitors.at("middle"), 200, 0.02);
    EXPECT_NEAR(summary.monitors.at("skin"), 150, 0.02);
  }
}

TEST(DiffusingLaws, AGivenFluxHeatsASphere) {
  const Summary summary = quiet_run(Program::from_text(R"(state u
    diffusion u = grad(u)
    weight = x^2
    mesh = interval(0, 1, 3)
    exact = 6 * t + x^2
    boundary default = if x < 0.5 then self else diffusive(self, 2)
    end = 0.1)"));
  EXPECT_LT(summary.errors.at("u").l2, 1e-6);
}

TEST(DiffusingLaws, AnEquilibriumRestsUntilABoundaryDisturbsIt) {
  const Program rod = Program::from_text(R"(param extra = 0; param insulated = false
    state u
    field k = exp(x) * (if x < 1 then 1 else 2)
    field square = if x < 1 then 2 * exp(-x) else exp(-x) + exp(-1)
    diffusion u = k * grad(u^2) / 2
    equilibrium = sqrt(square)
    mesh = interval(0, 2, 2)
    order = 2
    initial = equilibrium
    boundary left = if extra == 0 then equilibrium else diffusive(self, 1 + extra)
    boundary right = if insulated then self else diffusive(self, extra - 1)
    end = 0.1)");
  const auto gain = [](const Program& program) {
    const Summary::Integral total = quiet_run(program).integrals.at("u");
    return total.final - total.initial;
  };
  EXPECT_NEAR(gain(rod), 0, 1e-14);
  EXPECT_NEAR(gain(rod.with("extra", 0.5)), 0.1, 1e-12);
  EXPECT_NEAR(gain(rod.with("extra", 0.5).with("insulated", "true")), 0.15, 1e-12);
}

TEST(DiffusingLaws, AnAtmosphereThatConductsHeatStaysAtRest) {
  const Program air = Program::from_text(R"(use navier_stokes
    param mu = 0.01
    source m = -rho * I[1]
    source E = -m[1]
    let warmth = 1 - 0.3 * y
    equilibrium = gas(warmth^(7 / 3), 0, warmth^(10 / 3))
    mesh = rectangle([0, 0], [1, 2], [1, 2], triangle)
    order = 2
    initial = equilibrium
    boundary bottom = isothermal(1)
    boundary top = diffusive(no_slip, E = -0.3 * heat_conductivity)
    boundary default = no_slip
    monitor wind = maximum(norm(u))
    end = 0.5)");
  EXPECT_LT(quiet_run(air).monitors.at("wind"), 1e-13);
}

TEST(DiffusingLaws, ALakeStaysAtRestWhileItsSurfaceAndADyeDiffuse) {
  const Summary summary = quiet_run(Program::from_text(R"(use shallow_water
    field bed = 0.3 * sin(5 * x) + (if x < 0.5 then 0 else 0.2)
    state dye
    flux dye = dye * u
    diffusion h = 0.01 * grad(surface)
    diffusion dye = 0.01 * h * grad(dye / h)
    mesh = interval(0, 1, 4)
    initial = with(water(1 - bed, 0), dye = 3 * (1 - bed))
    boundary default = wall
    monitor current = maximum(norm(u)), stain = maximum(abs(dye / h - 3))
    end = 0.2)"));
  EXPECT_LT(summary.monitors.at("current"), 1e-12);
  EXPECT_LT(summary.monitors.at("stain"), 1e-12);
}

TEST(DiffusingLaws, ALakeStaysAtRestBesideDryLand) {
  const Summary summary = quiet_run(Program::from_text(R"(use shallow_water
    field bed = 1.5 * exp(-30 * (x - 0.5)^2)
    diffusion h = 0.01 * h * grad(surface)
    mesh = interval(0, 1, 20)
    initial = water(max(1 - bed, 0), 0)
    boundary default = wall
    monitor current = maximum(norm(q))
    end = 0.2)"));
  EXPECT_LT(summary.monitors.at("current"), 1e-10);
}

TEST(DiffusingLaws, ADyeSpreadsInAGasWhoseViscosityFollowsItsTemperature) {
  const Program flow = Program::from_text(R"(use navier_stokes
    param mu = 2e-3; param gas_constant = 287
    let dynamic_viscosity = mu * (T / 300)^1.5 * 410 / (T + 110)
    state dye
    flux dye = dye * u
    diffusion dye = dynamic_viscosity / 0.5 * grad(dye / rho)
    param L = 1e-3; param k = 2 * pi / L
    param D = mu * 8 * 410 / 1310 / 0.5 / 2
    mesh = interval(0, L, 6)
    periodic left, right
    exact = with(gas(2, 100, 2 * 287 * 1200), dye = 1 + exp(-D * k^2 * t) * sin(k * (x - 100 * t)))
    end = 1 / (D * k^2))");
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    EXPECT_LT(quiet_run(flow, precision).errors.at("dye").l1, 1e-4 * 1e-3);
  }
}

}  // namespace
}  // namespace dgcc::testing

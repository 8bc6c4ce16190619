// The Navier-Stokes equations, against exact solutions.
#include <fmt/core.h>

#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using ViscousFlow = NumericsTest;
DGCC_ON_EACH_BACKEND(ViscousFlow);
using LargeViscousFlow = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeViscousFlow);

/// The top wall slides at a speed of 1, and both walls have a temperature of 1.
Program couette(const std::string& shape) {
  return Program::from_text(R"(use navier_stokes
    param mu = 0.1
    param settled = 0
    let warm = 1 + prandtl * (gamma - 1) / gamma * y * (1 - y) / 2
    initial = if settled > 0 then gas(1 / warm, [y, 0], 1) else gas(1, 0, 1)
    periodic left, right
    boundary bottom = isothermal(1)
    boundary top = moving_wall([1, 0], 1)
    monitor slip = maximum(norm(u - [y, 0])), chill = maximum(abs(T - warm))
    monitor drag = integral(stress * normal, top), heat = integral(dot(heat_flux, normal), top, bottom))")
      .with("mesh", fmt::format("rectangle(0, [1, 1], [1, 4], {})", shape));
}

TEST_P(LargeViscousFlow, CouetteFlowSettlesFromRest) {
  for (const char* shape : {"quad", "triangle"}) {
    SCOPED_TRACE(shape);
    const Summary summary = solve(couette(shape).with("end", 40)).summary();
    EXPECT_LT(summary.monitors.at("slip"), 1e-6);
    EXPECT_LT(summary.monitors.at("chill"), 1e-6);
    EXPECT_NEAR(summary.monitors.at("drag_x"), 0.1, 1e-5);
    // The wall's work leaves as heat.
    EXPECT_NEAR(summary.monitors.at("heat"), 0.1, 1e-5);
    EXPECT_LT(drift(summary, "rho"), 1e-12);
  }
}

TEST_P(ViscousFlow, CouetteFlowStaysInBothPrecisions) {
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    Options where = options();
    where.precision = precision;
    const Summary summary = after_steps(3, couette("quad").with("settled", 1), where).summary();
    EXPECT_LT(summary.monitors.at("slip"), 1e-5);
    EXPECT_LT(summary.monitors.at("chill"), 1e-5);
    EXPECT_EQ(summary.max_viscosity, 0);
  }
}

TEST_P(ViscousFlow, AnInsulatedBoxKeepsItsEnergyThroughAShock) {
  const Program box = Program::from_text(R"(use navier_stokes
    mesh = box(0, [1, 1, 1], [2, 1, 1], tet); order = 2
    initial = if x < 0.5 then gas(1, [0, 0.3, 0], 10) else gas(0.01, 0, 0.01)
    boundary left, right = wall
    boundary default = no_slip)");
  const Summary summary = after_steps(sized(40, 2), box).summary();
  EXPECT_GT(summary.max_viscosity, 0);
  EXPECT_LT(drift(summary, "rho"), 1e-13);
  EXPECT_LT(drift(summary, "E"), 1e-13);
}

TEST_P(LargeViscousFlow, BeckersShockIsResolvedWithoutHelp) {
  const Summary coarse = solve(example("becker", 4, 20)).summary();
  const Summary fine = solve(example("becker", 4, 40)).summary();
  EXPECT_GT(std::log2(coarse.errors.at("rho").l2 / fine.errors.at("rho").l2), 4.7);
  EXPECT_LT(fine.errors.at("rho").linf, 1e-4);
  EXPECT_EQ(coarse.max_viscosity, 0);
}

TEST_P(LargeViscousFlow, ShocksThatAreTooThinForTheMeshAreCapturedAsWithoutFriction) {
  const Program tube = Program::from_text(R"(use navier_stokes
    param high = 1
    mesh = rectangle(0, [1, 0.05], [20, 1], quad)
    initial = if x < 0.5 then gas(high^(1 / gamma), 0, high) else gas(1, 0, 1)
    boundary default = wall
    end = 0.1)");
  for (const double high : {1.1, 10.0}) {
    const auto fastest = [&](double mu) {
      return solve(tube.with("high", high).with("mu", mu)).summary().range.at("u_x").max;
    };
    EXPECT_NEAR(fastest(1e-7) / fastest(0), 1, 0.01) << high;
  }
}

TEST_P(LargeViscousFlow, AManufacturedFlowConvergesAtFullOrder) {
  const Program wave =
      Program::from_file(source_file("bench/viscous_wave.claw")).with("order", 2).with("mu", 0.03);
  for (const char* shape : {"triangle", "quad"}) {
    const auto error = [&](int cells) {
      const std::string mesh = fmt::format("rectangle(0, [1, 1], [{0}, {0}], {1})", cells, shape);
      return solve(wave.with("mesh", mesh)).summary().errors.at("E").l2;
    };
    EXPECT_NEAR(std::log2(error(8) / error(16)), 3, 0.3) << shape;
  }
}

}  // namespace
}  // namespace dgcc::testing

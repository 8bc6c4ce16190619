#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/kernels/programs.h"

namespace dgcc::testing {
namespace {

using Limiter = BackendTest;
DGCC_ON_EACH_BACKEND(Limiter);

// The velocity has no floor on the depth, so only the limiter keeps the front's speed finite.
TEST_P(Limiter, CarriesAPlainlyWrittenFrontOverADryBed) {
  Solver solver(Program::from_text(R"(
    state h, q
    let u = if h > 0 then q / h else 0
    flux h = q
    flux q = q * u + h^2 / 2
    wavespeed = abs(u) + sqrt(h)
    positive h
    mesh = interval(-2, 2, 41)
    initial = state(if x < 0 then 1 else 0, 0)
    boundary default = initial
    end = 0.4)"),
                options());
  solver.advance_to(0.4);
  const Summary summary = solver.summary();
  EXPECT_GE(summary.range.at("h").min, 0);
  EXPECT_NEAR(summary.integrals.at("h").final, 2, 1e-12);
  EXPECT_NEAR(solver.sample({{0, 0, 0}}).at(0, "h"), 4.0 / 9, 0.03);  // Ritter's solution.
  EXPECT_LT(summary.steps, 400);
}

// Ahead of the shock the pressure is 1e-5 of that behind it, and a viscous flux would drain it.
TEST_P(Limiter, KeepsViscosityFromDrainingAColdCell) {
  Solver solver(Program::from_text(R"(
    use euler
    mesh = interval(0, 1, 21)
    initial = gas(1, 0, if x < 0.5 then 1000 else 0.01)
    boundary default = wall
    viscosity.scale = 6
    end = 0.01)"),
                options());
  solver.advance_to(simulated() ? 0.004 : 0.01);
  const Summary summary = solver.summary();
  EXPECT_GT(summary.range.at("p").min, 0);
  EXPECT_NEAR(summary.integrals.at("E").final / summary.integrals.at("E").initial, 1, 1e-13);
}

// Neither quantity has interval bounds; one is not concave, and the other depends on position.
TEST_P(Limiter, HoldsAnyQuantityAboveZero) {
  Solver solver(Program::from_text(R"(
    state a, b
    flux a = a
    flux b = b
    let excess = exp(5 * a) - 1
    let depth = b + 0.01 * sin(2 * pi * x)^2
    positive excess, depth
    viscosity.detector = none
    mesh = interval(0, 1, 11)
    periodic left, right
    initial = if abs(x - 0.4) < 0.1 then state(1, 1) else state(0.001, 0.05)
    output excess, depth
    end = 1)"),
                options());
  for (int step = 0; step < 10; ++step) {
    const Summary summary = after_steps(solver, 1);
    ASSERT_GE(summary.range.at("excess").min, 0);
    ASSERT_GE(summary.range.at("depth").min, 0);
    ASSERT_NEAR(summary.integrals.at("a").final, summary.integrals.at("a").initial, 1e-14);
  }
}

}  // namespace
}  // namespace dgcc::testing

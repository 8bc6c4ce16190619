// Adapting together with floors, equilibria, materials and weights.
#include "tests/adapting/adapting.h"

namespace dgcc::testing {
namespace {

using AdaptedMedia = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(AdaptedMedia);
using SmallAdaptedMedia = NumericsTest;
DGCC_ON_EACH_BACKEND(SmallAdaptedMedia);

double largest_of(const Summary& summary, const std::string& variable) {
  double largest = 0;
  for (const auto& [column, range] : summary.range) {
    if (column.starts_with(variable)) largest = std::max({largest, range.max, -range.min});
  }
  return largest;
}

/// A hill with a cliff that cuts through cells. At the level 0.5 it is an island.
Program lake(const std::string& shape) {
  return Program::from_text(std::string(wandering_ball) + R"(use shallow_water
param level = 2
param hump = 0
field bed = 0.8 * exp(-12 * dot(pos, pos)) + (if x + y / 3 > 0.77 then 0.2 else 0)
initial = water(max(level + hump * exp(-30 * (x - 0.6)^2) - bed, 0), 0)
boundary default = wall
order = 3
adapt = 2
end = 1e3
)")
      .with("mesh", unit_mesh(shape, shape == "interval" ? 9 : 4))
      .with("radius", 0.3);
}

TEST_P(AdaptedMedia, ALakeStaysAtRestAndKeepsItsVolume) {
  for (const std::string shape : {"interval", "triangle", "quad"}) {
    Solver solver(lake(shape), options());
    const Summary summary = after_adapting(solver, 400);
    EXPECT_LT(largest_of(summary, "q"), 1e-12) << shape;
    EXPECT_LT(drift(summary, "h"), 1e-14) << shape;
  }
}

TEST_P(AdaptedMedia, RestWinsAtAShoreAndTheChangeOfVolumeIsTold) {
  for (const std::string shape : {"interval", "triangle", "quad"}) {
    Solver solver(lake(shape).with("level", 0.5), options());
    const Summary summary = after_adapting(solver, 400);
    EXPECT_LT(largest_of(summary, "q"), 1e-12) << shape;
    const Summary::Integral volume = summary.integrals.at("h");
    EXPECT_NEAR(volume.final - volume.initial, summary.adapt_volume_change.value_or(NAN), 1e-14)
        << shape;
    EXPECT_LT(drift(summary, "h"), 1e-3) << shape;
  }
}

TEST_P(AdaptedMedia, WavesOnAShoreKeepTheirVolumeAndStayPositive) {
  for (const std::string shape : {"interval", "triangle", "quad"}) {
    Solver solver(lake(shape).with("level", 0.5).with("hump", 0.1), options());
    const Summary summary = after_adapting(solver, 600);
    EXPECT_GE(summary.range.at("h").min, 0) << shape;
    const Summary::Integral volume = summary.integrals.at("h");
    EXPECT_NEAR(volume.final - volume.initial, summary.adapt_volume_change.value_or(NAN), 1e-14)
        << shape;
    EXPECT_LT(drift(summary, "h"), 1e-6) << shape;
  }
}

TEST_P(SmallAdaptedMedia, AShoreAtAHangingFaceStaysAtRest) {
  const Program program = lake("quad").with("mesh", unit_mesh("quad", 2)).with("order", 1);
  const Summary summary = after_steps(3, program.with("level", 0.3).with("adapt", 1)).summary();
  EXPECT_GT(summary.elements, 4);
  EXPECT_LT(summary.elements, 16);
  EXPECT_LT(largest_of(summary, "q"), 1e-13);
}

TEST_P(AdaptedMedia, AnAtmosphereStaysAtRestAndKeepsItsMass) {
  Solver solver(Program::from_text(std::string(wandering_ball) + R"(use euler
source m = [0, -rho]
source E = -m[1]
let thinning = exp(-y) * (if y < 0.4 then 1 else exp(0.2 * (0.4 - y)))
equilibrium = gas(thinning * (if y < 0.4 then 1 else 1.2), 0, thinning)
initial = equilibrium
boundary default = wall
mesh = rectangle(0, [1, 1], [4, 4], triangle)
order = 2
adapt = 2
end = 1e3
)"),
                options());
  const Summary summary = after_adapting(solver, 200);
  EXPECT_LT(largest_of(summary, "m_"), 1e-13);
  EXPECT_LT(drift(summary, "rho"), 1e-13);
}

TEST_P(AdaptedMedia, APulseCrossesIntoAnotherMaterialAtHangingFaces) {
  const Program program = Program::from_text(R"(use acoustics
field density = if x < 0.5 then 1 else 4
field speed = 1
mesh = rectangle(0, [1, 0.125], [16, 2], quad)
fn pulse(s) = exp(-(s / 0.07)^2)
let ahead = pulse(x - 0.25 - t)
let back = 0.6 * pulse(0.75 - x - t)
exact = if x < 0.5 then state(ahead + back, [ahead - back, 0]) else state(1.6 * ahead, [0.4 * ahead, 0])
boundary left, right = exact
boundary default = wall
param fine_side = 1
adapt = 1
adapt.level = if (x - 0.5) * fine_side > 0.01 and y < 0.05 then 1 else 0
adapt.where = t < 0
end = 0.45
)");
  for (const int side : {-1, 1}) {
    const Summary summary = solve(program.with("fine_side", side)).summary();
    EXPECT_EQ(summary.elements, 32 + 8 * 3);
    EXPECT_LT(summary.errors.at("p").linf, 1e-3);
  }
}

TEST_P(AdaptedMedia, AGasRoundAnAxisStaysUniformAndConserves) {
  const Program program = Program::from_text(std::string(wandering_ball) + R"(use euler
param bump = 0
weight = y
source m += p * grad(weight) / weight
initial = gas(1, 0, 1 + bump * exp(-20 * dot(pos, pos)))
boundary default = wall
mesh = rectangle(0, [1, 1], [4, 4], quad)
order = 2
adapt = 2
end = 1e3
)");
  Solver uniform(program, options());
  EXPECT_LT(largest_of(after_adapting(uniform, 200), "m_"), 1e-13);
  Solver moving(program.with("bump", 3), options());
  const Summary summary = after_adapting(moving, 200);
  EXPECT_LT(drift(summary, "rho"), 1e-14);
  EXPECT_LT(drift(summary, "E"), 1e-14);
}

}  // namespace
}  // namespace dgcc::testing

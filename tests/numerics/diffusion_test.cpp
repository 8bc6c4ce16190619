// Physical diffusion of a scalar: its order, its materials and its limit on the step.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "tests/mesh/support/msh_file.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Diffusion = NumericsTest;
DGCC_ON_EACH_BACKEND(Diffusion);
using LargeDiffusion = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeDiffusion);

using Shapes = std::vector<const char*>;

std::string slab(const std::string& shape, int cells, double width = 1) {
  if (shape == "interval") return fmt::format("interval(0, 1, {})", cells);
  if (shape == "tet" || shape == "hex")
    return fmt::format("box(0, [1, {1}, 1], [{0}, {0}, {0}], {2})", cells, width, shape);
  return fmt::format("rectangle(0, [1, {1}], [{0}, {0}], {2})", cells, width, shape);
}

/// An incomplete penalty would lose an order here, as the degree is even.
TEST_P(LargeDiffusion, ConvergesAtFullOrder) {
  const Program wave =
      Program::from_file(source_file("bench/spreading_wave.claw")).with("order", 2);
  for (const char* shape : {"interval", "triangle", "quad", "tet", "hex"}) {
    const auto error = [&](int cells) {
      return solve(wave.with("mesh", slab(shape, cells))).summary().errors.at("u").l2;
    };
    EXPECT_NEAR(std::log2(error(4) / error(8)), 3, 0.3) << shape;
  }
}

/// Two materials side by side, one a thousand times as conductive and as capacious as the other.
Program wall(const std::string& shape) {
  return Program::from_text(R"(state e
    param rough = 0
    field conductivity = if x < 0.5 then 1000 else 1
    let capacity = if x < 0.5 then 1000 else 1
    let T = e / capacity
    diffusion e = conductivity * grad(T)
    let steady = if x < 0.5 then x / 1000 else x - 0.5 + 0.5 / 1000
    exact = capacity * (steady + rough * random(1))
    boundary left, right = if rough > 0 then self else exact
    boundary default = self
    output T
    order = 2
    integrator = bs32)")
      .with("mesh", slab(shape, 2));
}

TEST_P(Diffusion, CarriesOneFluxThroughTwoMaterialsAndConserves) {
  for (const char* shape :
       sized<Shapes>({"interval", "triangle", "quad", "tet", "hex"}, {"triangle", "quad"})) {
    SCOPED_TRACE(shape);
    Solver solver(wall(shape), options());
    take_steps(solver, 3);
    EXPECT_LT(solver.summary().errors.at("T").linf, 1e-13);
    solver.set("rough", 1);
    solver.reset();
    const Summary::Range before = solver.summary().range.at("T");
    take_steps(solver, sized(100, 3));
    const Summary summary = solver.summary();
    EXPECT_LT(drift(summary, "e"), 1e-13);
    EXPECT_LT(summary.range.at("T").max - summary.range.at("T").min, before.max - before.min);
  }
}

/// Neumann's solution. The chain rule would let in a third of this heat.
TEST_P(LargeDiffusion, AMeltingFrontMovesAtItsSpeed) {
  const Program melting = Program::from_text(R"(state e
    diffusion e = grad(min(e, 0) + max(e - 1, 0))
    mesh = interval(0, 1, 10); initial = 0; end = 0.25
    boundary left = 2; boundary right = self)");
  const double heat = 1 / (std::sqrt(std::numbers::pi) * std::erf(0.620063));
  EXPECT_NEAR(solve(melting).summary().integrals.at("e").final, heat, 0.003);
}

TEST_P(LargeDiffusion, AContrastOfMaterialsDoesNotShortenTheStep) {
  // Both diffusivities are 1. A plain average of the two sides would act as one of 250.
  const Program contrast = wall("interval").with("tolerance", 1).with("end", 1);
  const Program plain = Program::from_text(R"(state e
    diffusion e = grad(e)
    mesh = interval(0, 1, 2); order = 2; integrator = bs32; tolerance = 1; end = 1
    exact = x; boundary default = exact)");
  const Summary summary = solve(contrast).summary();
  EXPECT_LE(summary.steps, solve(plain).summary().steps);
  EXPECT_EQ(summary.rejected, 0);
  EXPECT_LT(summary.errors.at("T").linf, 1e-12);
}

/// With no error control, noise would grow if the estimate of the spectral radius were too low.
TEST_P(LargeDiffusion, TheLongestStepIsStableOnStretchedCellsAndInAnyDirection) {
  const Program noise = Program::from_text(R"(state u
    param slant = 0
    let along = if dim == 1 then [1] else if dim == 2 then [1, -1] else [1, -1, 1]
    diffusion u = (1 - slant) * grad(u) + slant * along * dot(along, grad(u))
    initial = random(1) - 0.5
    boundary left = 0
    boundary default = self
    monitor square = integral(u^2)
    integrator = bs32; tolerance = 1e9)");
  for (const auto& [shape, order] : std::vector<std::pair<const char*, int>>{
           {"interval", 15}, {"triangle", 4}, {"quad", 4}, {"tet", 3}, {"hex", 2}}) {
    for (const double width : {1.0, 0.01}) {
      Solver solver(noise.with("order", order).with("mesh", slab(shape, 3, width)), options());
      for (const double slant : {0.0, 1.0}) {
        solver.set("slant", slant);
        solver.reset();
        take_steps(solver, 200);
        const std::vector<double> squares = solver.monitors().column("square");
        EXPECT_TRUE(std::ranges::is_sorted(squares, std::greater()))
            << shape << " of width " << width << ", slant " << slant;
      }
    }
  }
}

TEST_P(LargeDiffusion, ConductsThroughACurvedRing) {
  if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  const Program ring = Program::from_text(R"(state u
    diffusion u = grad(u)
    exact = log(norm(pos))
    boundary "inner wall" = 0
    boundary "outer wall" = diffusive(self, 0.5)
    monitor loss = integral(dot(grad(u), normal), "inner wall")
    order = 3; end = 0.5)");
  const auto on = [&](int cells) {
    const TemporaryFolder folder;
    Options where = options();
    where.mesh_file =
        run_gmsh("annulus.geo", fmt::format("order = 4; quads = 2; cells = {};", cells), folder)[1];
    return solve(ring, where).summary();
  };
  const Summary fine = on(4);
  EXPECT_GT(std::log2(on(2).errors.at("u").l2 / fine.errors.at("u").l2), 3.7);
  EXPECT_NEAR(fine.monitors.at("loss"), -2 * std::numbers::pi, 0.01);
}

TEST_P(LargeDiffusion, CoolsASphereAndACylinder) {
  for (const auto& [shape, power] : {std::pair{"interval", 2}, {"triangle", 1}, {"quad", 1}}) {
    const Program spot = Program::from_text(R"(state u
      param power = 1
      diffusion u = grad(u)
      weight = x^power
      exact = exp(-x^2 / (4 * t + 0.4)) / (t + 0.1)^((power + 1) / 2)
      boundary right = exact
      boundary default = self
      order = 3; end = 0.02; tolerance = 1e-8)")
                             .with("power", power);
    const auto error = [&](int cells) {
      return solve(spot.with("mesh", slab(shape, cells))).summary().errors.at("u").l2;
    };
    EXPECT_GT(std::log2(error(6) / error(12)), 3.7) << shape;
  }
}

TEST_P(LargeDiffusion, BarenblattsFrontConvergesAndIsNeverNegative) {
  for (const char* mesh : {"interval(-8, 8, 20)", "rectangle([0, 0], [8, 8], [4, 4], triangle)"}) {
    SCOPED_TRACE(mesh);
    const auto error = [&](int refine) {
      Options where = options();
      where.refine = refine;
      Solver solver(example("barenblatt").with("mesh", mesh), where);
      double least = 0;
      solver.advance_to(4, [&](const Step&) {
        least = std::min(least, std::ranges::min(solver.state().column("u")));
      });
      EXPECT_EQ(least, 0);
      EXPECT_LT(drift(solver.summary(), "u"), 1e-12);
      return solver.summary().errors.at("u").l1;
    };
    // The kink at the front allows second order in this norm.
    EXPECT_GT(std::log2(error(0) / error(1)), 1.7);
  }
}

}  // namespace
}  // namespace dgcc::testing

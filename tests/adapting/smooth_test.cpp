// Hanging faces and transfers, on smooth solutions.
#include "tests/adapting/adapting.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using HangingFaces = NumericsTest;
DGCC_ON_EACH_BACKEND(HangingFaces);
using LargeHangingFaces = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeHangingFaces);

/// Two variables drift and spread. Their solution is a constant, a parabola and a periodic wave.
Program drifting(const std::string& sides = "") {
  return Program::from_text(std::string(wandering_ball) + R"(
state a, b
param k = 1e-3
param parabola = 0
param wave = 0
param closed = 0
let wind = (1 - closed) * (if dim == 1 then [0.8] else if dim == 2 then [0.8, 0.5] else [0.8, 0.5, -0.3])
let slant = if dim == 1 then [1] else if dim == 2 then [1, -0.7] else [1, -0.7, 0.6]
let diagonal = if dim == 1 then [1] else if dim == 2 then [1, 1] else [1, 1, 1]
flux a = a * wind
flux b = b * wind
diffusion a = k * grad(a)
diffusion b = k * grad(b)
let moved = pos - wind * t
let shape = parabola * (dot(slant, moved)^2 + 2 * k * dot(slant, slant) * t) +
            wave * exp(-4 * pi^2 * dim * k * t) * sin(2 * pi * dot(diagonal, moved))
exact = state(2 + shape, 3 - 2 * shape)
boundary default = if closed > 0 then diffusive(self, 0) else exact
order = 2
adapt = 2
integrator = dp54
tolerance = 1e-7
viscosity.detector = none
end = 1e3
)" + sides);
}

std::string periodic_sides(const std::string& shape) {
  return std::string("periodic left, right\n") +
         (shape == "interval" ? "" : "periodic bottom, top\n") +
         (shape == "tet" || shape == "hex" ? "periodic back, front\n" : "");
}

constexpr std::array shapes{"interval", "triangle", "quad", "tet", "hex"};

double largest_error(const Summary& summary) {
  return std::max(summary.errors.at("a").linf, summary.errors.at("b").linf);
}

TEST_P(LargeHangingFaces, CarryAPolynomialExactlyOnEveryShape) {
  for (const std::string shape : shapes) {
    const Program program = drifting().with("mesh", unit_mesh(shape, shape == "interval" ? 8 : 3));
    Solver solver(program.with("parabola", 1).with("tolerance", 1e-12), options());
    EXPECT_LT(largest_error(after_adapting(solver, 150)), 1e-10) << shape;
  }
}

TEST_P(LargeHangingFaces, ConserveOnEveryShapeAcrossPeriodicSides) {
  for (const std::string shape : shapes) {
    const Program program = drifting(periodic_sides(shape)).with("wave", 1);
    Solver solver(program.with("mesh", unit_mesh(shape, shape == "interval" ? 8 : 2)), options());
    const Summary summary = after_adapting(solver, 150);
    EXPECT_LT(drift(summary, "a"), 1e-14) << shape;
    EXPECT_LT(drift(summary, "b"), 1e-14) << shape;
  }
}

TEST_P(LargeHangingFaces, KeepTheOrderWithAndWithoutDiffusion) {
  for (const std::string shape : {"interval", "triangle", "quad"}) {
    for (const double k : {0.0, 0.02}) {
      const auto error = [&](int cells) {
        const Program program = drifting(periodic_sides(shape)).with("wave", 1).with("k", k);
        const Program placed = program.with("mesh", unit_mesh(shape, cells)).with("end", 0.05);
        return solve(placed).summary().errors.at("a").l2;
      };
      EXPECT_GT(std::log2(error(8) / error(16)), 2.7) << shape << ", k = " << k;
    }
  }
}

TEST_P(LargeHangingFaces, FollowCurvedAndMixedCells) {
  if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  const TemporaryFolder folder;
  for (const auto& [file, settings] : {std::pair{"annulus.geo", "order = 2; quads = 2; cells = 1;"},
                                       {"shell.geo", "order = 2; hexes = 0; Mesh.MeshSizeMin = 1;"},
                                       {"shell.geo", "order = 2; hexes = 1;"}}) {
    Options curved = options();
    curved.mesh_file = run_gmsh(file, settings, folder)[1];
    const Program uniform = drifting().with("radius", 0.7).with("reach", 1).with("adapt", 1);
    Solver solver(uniform, curved);
    const double volume = solver.summary().volume;
    const Summary summary = after_adapting(solver, 200);
    EXPECT_LT(largest_error(summary), 1e-12) << file;
    EXPECT_NEAR(summary.volume, volume, 1e-14 * volume) << file;

    Solver closed(uniform.with("closed", 1).with("k", 0.01).with("wave", 1), curved);
    EXPECT_LT(drift(after_adapting(closed, 200), "a"), 1e-14) << file;
  }
}

TEST_P(HangingFaces, CarryAPolynomialInBothPrecisions) {
  const Program program =
      drifting().with("mesh", unit_mesh("triangle", 2)).with("adapt", 1).with("parabola", 1);
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    Options chosen = options();
    chosen.precision = precision;
    const Summary summary = after_steps(sized(100, 2), program, chosen).summary();
    EXPECT_GT(summary.most_elements, 8);
    EXPECT_LT(largest_error(summary), precision == Precision::Double ? 1e-6 : 1e-4);
  }
}

}  // namespace
}  // namespace dgcc::testing

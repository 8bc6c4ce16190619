// A flow along one axis, on strips of cells of any aspect. bench/defaults.py has the full sizes.
#include <fmt/core.h>

#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

struct Strip {
  std::string shape;
  int cells;
  double aspect;  ///< A cell's length along the flow over its width.

  double width() const { return 1.0 / cells / aspect; }
  bool is_flat() const { return shape == "quad" || shape == "triangle"; }

  Program holding(const std::string& law) const {
    return Program::from_text(
        law +
        (is_flat() ? fmt::format("mesh = rectangle([0, 0], [1, {}], [{}, 1], {})\n", width(), cells,
                                 shape)
                   : fmt::format("mesh = box([0, 0, 0], [1, {0}, {0}], [{1}, 1, 1], {2})\n"
                                 "periodic back, front\norder = 3\n",
                                 width(), cells, shape)) +
        "periodic bottom, top\nboundary default = initial\n");
  }

  Profile profile(const Solver& solver, const std::string& column) const {
    const double z = is_flat() ? 0 : 0.6 * width();
    return Profile::along(solver, column, {0, 0.3 * width(), z}, {1, 0.3 * width(), z});
  }
};

const std::string flood = "use buckley_leverett\ninitial = if x < 0.1 then 1 else 0\nend = 0.4\n";
const std::string sod = R"(use euler
  initial = if x < 0.5 then gas(1, 0, 1) else gas(0.125, 0, 0.1)
  end = 0.15
)";

using Stretched = NumericsTest;
using LargeStretched = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Stretched);
DGCC_ON_EACH_BACKEND(LargeStretched);

// Welge's tangent puts the front at 0.6464, with 0.577 behind it.
TEST_P(LargeStretched, AFloodReachesTheEntropySolutionInAsManySteps) {
  for (const std::string shape : {"quad", "triangle", "hex", "tet"}) {
    std::int64_t steps = 0;
    for (const double aspect : {3.0, 1000.0}) {
      const Strip strip{shape, shape == "tet" ? 20 : 40, aspect};
      SCOPED_TRACE(fmt::format("{}, aspect {}", shape, aspect));
      const Solver solver = solve(strip.holding(flood));
      const Profile s = strip.profile(solver, "s");
      EXPECT_NEAR(s.last_crossing(0.3), 0.6464, 0.6 / strip.cells);
      EXPECT_LT(s.between(0.58, 1).max(), 0.62);
      if (steps > 0) EXPECT_LT(solver.summary().steps, 1.5 * steps);
      steps = solver.summary().steps;
    }
  }
}

TEST_P(LargeStretched, SodOvershootsAsOnSquareCells) {
  for (const std::string shape : {"quad", "triangle"}) {
    const auto measured = [&](double aspect) {
      const Strip strip{shape, 20, aspect};
      const Profile u = strip.profile(solve(strip.holding(sod)), "u_x");
      const Profile shock = u.between(0.7, 1);
      return std::pair{u.max(), shock.last_crossing(0.1) - shock.last_crossing(0.8)};
    };
    const auto [peak, thickness] = measured(1);
    EXPECT_LT(measured(20).first, 1.01 * peak) << shape;
    // The shock runs along the short side.
    const auto [crosswise_peak, crosswise_thickness] = measured(0.05);
    EXPECT_LT(crosswise_peak, 1.01 * peak) << shape;
    EXPECT_LT(crosswise_thickness, (shape == "quad" ? 1.01 : 1.15) * thickness) << shape;
  }
}

/// Thin quads along an arc, or along a slanted line where it has no curvature.
MeshArrays bent_strip(double angle, double curvature) {
  constexpr int cells = 8;
  MeshArrays mesh{.dim = 2};
  Point middle{};
  for (int i = 0; i <= cells; ++i) {
    const double turn = angle + curvature * i / cells;
    for (const double side : {0.0, 2e-3}) {
      mesh.points.push_back({middle[0] - side * std::sin(turn), middle[1] + side * std::cos(turn)});
    }
    middle[0] += std::cos(turn + curvature / cells / 2) / cells;
    middle[1] += std::sin(turn + curvature / cells / 2) / cells;
    if (i < cells) mesh.cells.push_back({2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1});
  }
  return mesh;
}

// Only viscosity moves anything, as the numerical flux is zero.
TEST_P(Stretched, AJumpSpreadsAlikeAlongAStraightASlantedAndABentStrip) {
  const Program spreading = Program::from_text(R"(
    state u
    flux u = 0 * pos
    wavespeed = 1
    fn none(L, R) = 0 * L
    riemann = none
    order = 2
    initial = if norm(pos) < 0.31 then 1 else 0
    boundary default = self
    output square = u^2
    end = 1)");
  const auto lost = [&](double angle, double curvature) {
    Options chosen = options();
    chosen.mesh_arrays = bent_strip(angle, curvature);
    Solver solver(spreading, chosen);
    solver.advance_to(sized(0.05, 0.002));
    const Summary summary = solver.summary();
    EXPECT_LT(drift(summary, "u"), 1e-12);
    return drift(summary, "square");
  };
  const double straight = lost(0, 0);
  // With the viscosity of the cells' width alone it would be 60 times less.
  EXPECT_GT(straight, sized(5e-3, 2e-4));
  EXPECT_NEAR(lost(0.7, 0) / straight, 1, 1e-6);
  EXPECT_NEAR(lost(0.7, 0.5) / straight, 1, 0.1);
}

}  // namespace
}  // namespace dgcc::testing

// Solves on real meshes. One program serves them all, so that they share compiled kernels.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "tests/common/backends.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using runtime::Shape;

/// A constant, a slope and a wave, carried at a slant. `sides` takes the exact solution.
/// Viscosity on a coarse mesh would flatter the orders of convergence. The source is zero; without
/// one, a constant flow would rest and never meet the operator.
Program advection(const std::string& sides = "default") {
  return Program::from_text(fmt::format(R"(
use advection
param velocity = if dim == 2 then [0.8, 0.5] else [0.8, 0.5, -0.3]
param across = if dim == 2 then [1, -0.7] else [1, -0.7, 0.6]
param slope = 0
param wave = 0
param gain = 0
source u = gain
let phase = dot(across, pos - velocity * t)
exact = 2 + slope * phase + wave * sin(2 * phase)
boundary {} = exact
order = 3
end = 0.2
viscosity.detector = none
)",
                                        sides));
}

class RealMesh : public BackendTest {
 protected:
  void SetUp() override {
    BackendTest::SetUp();
    if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  }

  static Solver solver_on(const std::filesystem::path& mesh, const Program& program) {
    Options chosen = options();
    chosen.mesh_file = mesh;
    return Solver(program, chosen);
  }

  static void expect_constant_flow(const std::filesystem::path& mesh, int order) {
    const Summary summary = after_steps(solver_on(mesh, advection().with("order", order)), 3);
    EXPECT_LT(summary.errors.at("u").linf, 2e-13) << "at order " << order;
  }

  TemporaryFolder folder_;
};
DGCC_ON_EACH_BACKEND(RealMesh);

TEST_P(RealMesh, ConstantFlowOnCurvedTrianglesAndQuads) {
  for (const char* geometry :
       {"order = 2;", "order = 4;", "order = 3; Mesh.SecondOrderIncomplete = 1;"}) {
    SCOPED_TRACE(geometry);
    const auto files =
        run_gmsh("annulus.geo", std::string(geometry) + "quads = 2; cells = 1;", folder_);
    expect_constant_flow(files[1], 3);
  }
}

TEST_P(RealMesh, ConstantFlowOnCurvedTetrahedraAndHexes) {
  for (const std::string cells : {"hexes = 0;", "hexes = 1;"}) {
    for (const char* geometry : {"order = 4;", "order = 2; Mesh.SecondOrderIncomplete = 1;"}) {
      SCOPED_TRACE(cells + geometry);
      const auto files = run_gmsh("shell.geo", cells + geometry, folder_);
      expect_constant_flow(files[1], 2);  // Where the geometry is richer than the solution.
    }
  }
}

TEST_P(RealMesh, ConstantFlowOnNearlyStraightCells) {
  for (const double bend : {1e-14, 1e-12, 1e-10, 1e-8, 1e-6}) {
    if (simulated() && bend != 1e-10) continue;
    for (MshFile file : {unit_box(Shape::Triangle, 3, 2), unit_box(Shape::Quad, 3)}) {
      SCOPED_TRACE(bend);
      file.move_nodes([&](const Point& p) {
        return Point{p[0] + bend * std::sin(9 * p[0] * p[1]), p[1] + bend * p[0] * p[0] * p[1], 0};
      });
      expect_constant_flow(folder_.write("bent.msh", file.text()), 3);
    }
  }
}

TEST_P(RealMesh, FourFormatsGiveOneAnswer) {
  std::vector<double> errors;
  for (const auto& file : run_gmsh("annulus.geo", "order = 3; quads = 2; cells = 1;", folder_)) {
    errors.push_back(
        after_steps(solver_on(file, advection().with("wave", 1)), 5).errors.at("u").l2);
    EXPECT_NEAR(errors.back() / errors.front(), 1, 1e-10);
  }
}

/// The cells hold a linear field exactly, however they are curved.
void expect_the_slope(const Table& table, double tolerance) {
  const bool is_solid = std::ranges::count(table.columns, "z") > 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double t = table.at(row, "t");
    const double phase = table.at(row, "x") - 0.8 * t - 0.7 * (table.at(row, "y") - 0.5 * t) +
                         (is_solid ? 0.6 * (table.at(row, "z") + 0.3 * t) : 0);
    EXPECT_NEAR(table.at(row, "u"), 2 + phase, tolerance) << row;
  }
}

TEST_P(RealMesh, GaugesInARingAndInOrderRoundIt) {
  const auto files = run_gmsh("annulus.geo", "order = 3; quads = 2; cells = 1;", folder_);
  Solver solver = solver_on(
      files[1], advection()
                    .with("slope", 1)
                    .with("gauges.points", "plane([1.1, -1], [1.7, -1], [1.1, 1], [4, 5])")
                    .with("gauges.boundary", "\"inner wall\", 2"));
  expect_the_slope(solver.gauges(), 1e-11);
  expect_the_slope(solver.boundary_gauges(), 1e-11);
  // These change u by 1e-3, with an error from the quadrature on curved cells.
  take_steps(solver, 2);
  const Table gauges = solver.gauges();
  ASSERT_EQ(gauges.rows(), 20);
  EXPECT_NEAR(gauges.at(6, "x"), 1.5, 1e-15);
  EXPECT_NEAR(gauges.at(6, "y"), -0.5, 1e-15);
  expect_the_slope(gauges, 1e-5);

  const Table walls = solver.boundary_gauges();
  expect_the_slope(walls, 1e-5);
  ASSERT_EQ(walls.rows(), 2 * 8 * 4);
  for (std::size_t row = 0; row < walls.rows(); ++row) {
    const bool is_inner = row < 32;
    const double radius = is_inner ? 1 : 2;
    const double sign = is_inner ? -1 : 1;
    const double angle = sign * walls.at(row, "arc_length") / radius;
    EXPECT_EQ(walls.at(row, "boundary"), is_inner ? 0 : 1);
    EXPECT_EQ(walls.at(row, "curve"), 0);
    EXPECT_NEAR(walls.at(row, "x"), radius * std::cos(angle), 2e-3);
    EXPECT_NEAR(walls.at(row, "y"), radius * std::sin(angle), 2e-3);
    EXPECT_NEAR(walls.at(row, "normal_x"), sign * std::cos(angle), 1e-2);
    EXPECT_NEAR(walls.at(row, "normal_y"), sign * std::sin(angle), 1e-2);
  }
  EXPECT_NEAR(walls.at(31, "arc_length"), 2 * std::numbers::pi, 2e-3);
}

TEST_P(RealMesh, GaugesOnASphericalShell) {
  for (const std::string cells : {"hexes = 0;", "hexes = 1;"}) {
    const auto files =
        run_gmsh("shell.geo", cells + "order = 2; Mesh.SecondOrderIncomplete = 1;", folder_);
    const Program program = advection().with("order", 2).with("slope", 1);
    const Table wall = solver_on(files[1], program.with("gauges.boundary", 2)).boundary_gauges();
    expect_the_slope(wall, 1e-11);
    const double faces = wall.column("face").back() + 1;
    EXPECT_EQ(wall.rows(), faces * (cells == "hexes = 1;" ? 9 : 6));
    for (const std::string axis : {"x", "y", "z"}) {
      for (std::size_t row = 0; row < wall.rows(); ++row) {
        EXPECT_NEAR(wall.at(row, "normal_" + axis), wall.at(row, axis) / 2, 0.1);
      }
    }
  }
}

/// These are too large for the simulated device.
class LargeMesh : public RealMesh {
 protected:
  void SetUp() override {
    RealMesh::SetUp();
    if (simulated()) GTEST_SKIP() << "too slow on the simulated device";
  }

  /// From two meshes, one of half the other's width.
  static double order_between(const std::function<std::filesystem::path(int)>& mesh, int cells) {
    const auto error = [&](int n) {
      Solver solver = solver_on(mesh(n), advection().with("wave", 1).with("tolerance", 1e-7));
      solver.advance_to(0.2);
      return solver.summary().errors.at("u").l2;
    };
    const double order = std::log2(error(cells) / error(2 * cells));
    fmt::print("observed order {:.2f}\n", order);
    return order;
  }
};
DGCC_ON_EACH_BACKEND(LargeMesh);

TEST_P(LargeMesh, ConvergesOnDistortedQuadsAndHexes) {
  for (const Shape shape : {Shape::Quad, Shape::Hex}) {
    // Moved at random at every level, so the cells do not tend to parallelograms.
    const auto distorted = [&](int n) {
      MshFile file = unit_box(shape, n);
      std::mt19937 random(n);
      file.move_nodes([&](Point p) {
        for (double& x : p)
          x += x > 0 && x < 1 ? std::uniform_real_distribution(-0.2, 0.2)(random) / n : 0;
        return p;
      });
      return folder_.write("distorted.msh", file.text());
    };
    EXPECT_GT(order_between(distorted, shape == Shape::Quad ? 8 : 4), 3.5);
  }
}

TEST_P(LargeMesh, ConvergesOnACurvedAnnulus) {
  const auto annulus = [&](int n) {
    return run_gmsh("annulus.geo", fmt::format("order = 3; quads = 2; cells = {};", n), folder_)[3];
  };
  EXPECT_GT(order_between(annulus, 5), 3.5);
}

TEST_P(LargeMesh, ForeignMeshesCarryALinearField) {
  if (!std::filesystem::exists(foreign_mesh_folder())) GTEST_SKIP() << "no ../shared/meshes";
  for (const ForeignMesh& foreign : foreign_meshes()) {
    SCOPED_TRACE(foreign.name);
    const Program program =
        advection(foreign.all_sides).with("slope", 0.1).with("viscosity.detector", "auto");
    const Summary summary = after_steps(solver_on(foreign.path(), program), 10);
    EXPECT_NEAR(summary.volume / foreign.volume, 1, foreign.volume_tolerance);
    EXPECT_LT(summary.errors.at("u").linf, foreign.is_curved ? 1e-6 : 1e-12);
  }
}

}  // namespace
}  // namespace dgcc::testing

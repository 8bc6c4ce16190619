#include <cmath>

#include "tests/common/backends.h"
#include "tests/common/command.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

/// Rayleigh's formula for the pressure at rest behind a normal shock, at Mach 3 and gamma = 1.4.
const double pitot_pressure =
    std::pow(2.4 * 2.4 * 9 / (4 * 1.4 * 9 - 0.8), 3.5) * (2.8 * 9 - 0.4) / 2.4;

Solver example(const std::string& name) {
  return Solver(Program::from_file(source_file("examples/" + name)), options_for(Backend::Cpu));
}

TEST(MeshExample, CylinderHasThePitotPressureAndItsBowShock) {
  Solver solver = example("cylinder.claw");
  solver.advance_to(*solver.end());
  // Billig's fit to experiments puts the shock 0.65 radii ahead; a cell is 0.12 long.
  const Table axis = solver.sample({{-1, 0}, {-1.65 + 0.12, 0}, {-1.65 - 0.2, 0}});
  EXPECT_NEAR(axis.at(0, "p") / pitot_pressure, 1, 0.02);
  EXPECT_GT(axis.at(1, "p"), 10);
  EXPECT_NEAR(axis.at(2, "p"), 1, 0.1);
}

TEST(MeshExample, ForwardStepHasThePitotPressureAtItsFoot) {
  Solver solver = example("forward_step.claw");
  solver.advance_to(1.5);
  const Table floor = solver.sample({{0.6, 0.02}, {0.1, 0.02}});
  EXPECT_NEAR(floor.at(0, "p") / pitot_pressure, 1, 0.05);
  EXPECT_NEAR(floor.at(1, "p"), 1, 0.01);
  EXPECT_GT(solver.summary().range.at("p").min, 0);
}

using CurvedShock = BackendTest;
DGCC_ON_EACH_BACKEND(CurvedShock);

TEST_P(CurvedShock, ConservesBetweenWallsOnAMixedMesh) {
  if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  const TemporaryFolder folder;
  Options chosen = options();
  chosen.mesh_file = run_gmsh("annulus.geo", "order = 3; quads = 2; cells = 1;", folder)[1];
  const Program blast = Program::from_text(R"(
use euler
initial = if x > 0.4 then gas(1, [0, 0], 1000) else gas(0.125, [0, 0], 0.01)
boundary "inner wall", 2 = wall
order = 3
)");
  Solver solver(blast, chosen);
  for (int step = 0; step < (simulated() ? 5 : 200); ++step) solver.step();
  const Summary summary = solver.summary();
  EXPECT_GT(summary.max_viscosity, 0);
  for (const char* name : {"rho", "E"}) {
    EXPECT_NEAR(summary.integrals.at(name).final / summary.integrals.at(name).initial, 1, 1e-12);
  }
}

TEST(MeshCommand, RefusesWithStatus1AndWritesNothing) {
  const TemporaryFolder folder;
  folder.write("square.msh", unit_box(runtime::Shape::Quad, 2).text());
  folder.write("case.claw",
               "use advection\nmesh = \"square.msh\"\ninitial = x\nend = 1\nboundary rigth = 0\n");
  const auto expect_refused = [&](std::vector<std::string> arguments, const std::string& phrase) {
    arguments.emplace_back("case.claw");
    const Outcome outcome = run_dgcc(arguments, folder.path());
    EXPECT_EQ(outcome.status, 1);
    EXPECT_NE(outcome.err.find(phrase), std::string::npos) << outcome.err;
    EXPECT_FALSE(std::filesystem::exists(folder / "case.out"));
  };
  expect_refused({}, "case.claw:5:10: error: there is no boundary 'rigth'");
  expect_refused({"--refine", "20"}, "too large");
  expect_refused({"--set", "mesh=\"absent.msh\""}, "there is no mesh file");
}

}  // namespace
}  // namespace dgcc::testing

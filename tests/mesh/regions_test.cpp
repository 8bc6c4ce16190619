#include "runtime/mesh/regions.h"

#include <gtest/gtest.h>

#include "runtime/mesh/from_arrays.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "tests/mesh/support/mesh_checks.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using namespace runtime;

/// The cells that lie between two values of a coordinate.
std::vector<std::int32_t> cells_between(const Mesh& mesh, int axis, double low, double high) {
  std::vector<std::int32_t> cells;
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const double at = position(mesh, cell, {0.25, 0.25, 0})[axis];
    if (at > low && at < high) cells.push_back(cell);
  }
  return cells;
}

TEST(Regions, SurviveEveryFormatPartitioningAndRefinement) {
  if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  const TemporaryFolder folder;
  for (const char* after :
       {"", "PartitionMesh 3;", "Mesh.PartitionOldStyleMsh2 = 0; PartitionMesh 3;"}) {
    for (const auto& file : run_gmsh("layers.geo", "", folder, after)) {
      for (const int refinements : {0, 1}) {
        SCOPED_TRACE(after + file.string());
        const Mesh mesh = connect(read_gmsh(file), rules(), refinements);
        ASSERT_EQ(mesh.regions.size(), 3);
        EXPECT_EQ(find_region(mesh, "rock", false, {}).cells, cells_between(mesh, 1, 0, 2 / 3.0));
        EXPECT_EQ(find_region(mesh, "wet", false, {}).cells, cells_between(mesh, 1, 1 / 3.0, 1));
        EXPECT_EQ(find_region(mesh, "7", true, {}).cells, cells_between(mesh, 1, 2 / 3.0, 1));
      }
    }
  }
  const Mesh lost =
      connect(read_gmsh(run_gmsh("layers.geo", "", folder, "Mesh.SaveAll = 1;")[0]), rules(), 1);
  expect_refusal([&] { find_region(lost, "rock", false, {}); }, {"has no cells", "Mesh.SaveAll"});
}

TEST(Regions, FromArraysAndTheirRefusals) {
  const auto rod = [](int last) {
    return mesh_from_arrays(1, {{3}, {2}, {1}, {0}}, {{0, 1}, {1, 2}, {2, 3}}, {{"inlet", {{3}}}},
                            {{"rock", {0}}, {"water", {last, 1}}});
  };
  RawMesh raw = rod(2);
  const Mesh mesh = connect(raw, rules());
  EXPECT_EQ(find_region(mesh, "water", false, {}).cells, cells_between(mesh, 0, 0, 2));
  raw.groups.back().name = "rock";
  EXPECT_EQ(find_region(connect(raw, rules()), "rock", false, {}).cells.size(), 3);

  expect_refusal([&] { find_region(mesh, "rok", false, {"case.claw", 4}); },
                 {"case.claw:4", "regions are 'rock' (1), 'water' (2)", "did you mean 'rock'?"});
  expect_refusal([&] { find_region(mesh, "inlet", false, {}); }, {"that is a boundary"});
  expect_refusal([&] { rod(3); }, {"region 'water' has the cell 3"});
  const Mesh plain = connect(mesh_from_arrays(1, {{0}, {1}}, {{0, 1}}), rules());
  expect_refusal([&] { find_region(plain, "1", true, {}); }, {"has no regions", "Physical Curve"});
}

}  // namespace
}  // namespace dgcc::testing

// Meshes that the real Gmsh makes, and meshes from other projects.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/locator.h"
#include "runtime/mesh/vectors.h"
#include "tests/mesh/support/mesh_checks.h"
#include "tests/mesh/support/msh_file.h"

namespace dgcc::testing {
namespace {

using namespace runtime;
using namespace runtime::vectors;
using std::numbers::pi;

class RealGmsh : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  }

  /// Expects the four formats to agree; ASCII keeps 16 digits.
  RawMesh mesh_of(const std::string& geo, const std::string& settings, const BoundaryRules& with) {
    const auto files = run_gmsh(geo, settings, folder_);
    RawMesh raw = read_gmsh(files[3]);
    const Mesh mesh = connect(raw, with);
    expect_sound(mesh);
    for (int i = 0; i < 3; ++i) expect_same(connect(read_gmsh(files[i]), with), mesh, 1e-14);
    return raw;
  }

  TemporaryFolder folder_;
};

/// Points of cells, of their faces and of their corners are all found again.
void expect_locates(const Mesh& mesh) {
  const Locator locator(mesh);
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const Shape shape = mesh.cells[cell].shape;
    const Point inside = 0.1 * reference_centre(shape) + 0.9 * reference_corner(shape, cell % 2);
    const auto found = locator.locate(position(mesh, cell, inside));
    ASSERT_TRUE(found);
    ASSERT_EQ(found->cell, cell);
    ASSERT_LT(norm(found->reference - inside), 1e-11);
    for (const Point& reference : {reference_face_centre(shape, cell % face_count(shape)),
                                   reference_corner(shape, cell % corner_count(shape))}) {
      const Point target = position(mesh, cell, reference);
      const auto shared = locator.locate(target);
      ASSERT_TRUE(shared);
      ASSERT_LE(shared->cell, cell);
      ASSERT_LT(norm(position(mesh, shared->cell, shared->reference) - target), 1e-10);
    }
  }
}

/// The walls are circles or spheres of radii 1 and 2.
void expect_round(const RawMesh& raw, double exact_volume, double tolerance) {
  const BoundaryRules walls = rules({"inner wall", "outer wall"});
  const Mesh mesh = connect(raw, walls);
  EXPECT_NEAR(volume(mesh) / exact_volume, 1, tolerance);
  expect_locates(mesh);
  EXPECT_FALSE(Locator(mesh).locate({0.1, 0.1, 0.9}));

  const Mesh fine = connect(raw, walls, 1);
  expect_sound(fine);
  EXPECT_EQ(fine.cells.size(), mesh.cells.size() << mesh.dim);
  EXPECT_NEAR(volume(fine) / volume(mesh), 1, 1e-12);
  EXPECT_EQ(faces_with_condition(fine, 1), faces_with_condition(mesh, 1) << (mesh.dim - 1));
  for (int cell = 0; cell < std::ssize(fine.cells); ++cell) {
    const Shape shape = fine.cells[cell].shape;
    for (int face = 0; face < face_count(shape); ++face) {
      const int wall = fine.link(cell, face).condition;
      if (wall != 0 && wall != 1) continue;
      const double radius = norm(position(fine, cell, reference_face_centre(shape, face)));
      ASSERT_NEAR(radius / (1 + wall), 1, tolerance);
    }
  }
}

struct Geometry {
  int order;
  bool incomplete;
  double tolerance_2d, tolerance_3d;  ///< About the error of interpolating the walls.

  std::string settings() const {
    return fmt::format("order = {}; Mesh.SecondOrderIncomplete = {:d};", order, incomplete);
  }
};

void PrintTo(const Geometry& geometry, std::ostream* out) {
  *out << "order" << geometry.order << (geometry.incomplete ? "incomplete" : "");
}

class CurvedGmsh : public RealGmsh, public ::testing::WithParamInterface<Geometry> {};

INSTANTIATE_TEST_SUITE_P(
    Orders, CurvedGmsh,
    ::testing::Values(Geometry{1, false, 3e-2, 0.15}, Geometry{2, false, 6e-5, 2e-3},
                      Geometry{2, true, 6e-5, 4e-3}, Geometry{3, false, 2e-5, 2e-3},
                      Geometry{3, true, 2e-5, 4e-3}, Geometry{4, false, 1e-7, 3e-4},
                      Geometry{4, true, 1e-7, 4e-3}));

TEST_P(CurvedGmsh, AnnulusOfTrianglesAndQuads) {
  const RawMesh raw = mesh_of("annulus.geo", GetParam().settings() + "quads = 2; cells = 2;",
                              rules({"inner wall", "2"}));
  expect_round(raw, 3 * pi, GetParam().tolerance_2d);
}

TEST_P(CurvedGmsh, ShellOfTetrahedraOrHexes) {
  for (const std::string cells : {"hexes = 0;", "hexes = 1;"}) {
    SCOPED_TRACE(cells);
    const RawMesh raw = mesh_of("shell.geo", GetParam().settings() + cells, rules({"inner wall"}));
    expect_round(raw, 4 * pi * 7 / 18, GetParam().tolerance_3d);
  }
}

TEST_F(RealGmsh, PeriodicSidesWithAndWithoutGroups) {
  const RawMesh raw = mesh_of("periodic_box.geo", "order = 3; sides = 1;", rules({"top"}));
  // Only MSH 4.1 keeps the links of sides that are in no group.
  const auto bare = run_gmsh("periodic_box.geo", "order = 3; sides = 0;", folder_);
  expect_same(connect(read_gmsh(bare[3]), rules({"top"})), connect(raw, rules({"top"})));
  const Mesh walled = connect(read_gmsh(bare[3]), rules({"18", "22"}));
  EXPECT_EQ(walled.vertex_count, walled.points.size());
  for (const int refinements : {0, 1}) {
    const Mesh mesh = connect(raw, rules({"top"}), refinements);
    expect_sound(mesh);
    EXPECT_EQ(curved_cells(mesh), 0);
    EXPECT_NEAR(volume(mesh), 1, 1e-13);
    for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
      for (int face = 0; face < 4; ++face) {
        const int condition = mesh.link(cell, face).condition;
        if (condition < 0) continue;
        ASSERT_NEAR(position(mesh, cell, reference_face_centre(Shape::Tet, face))[2], 1 - condition,
                    1e-13);
      }
    }
  }
}

TEST_F(RealGmsh, RotationalPeriodicityIsRefusedOnlyWhereTheRunNeedsIt) {
  for (const auto& file : run_gmsh("sector.geo", "", folder_)) {
    const RawMesh raw = read_gmsh(file);
    expect_refusal([&] { connect(raw, rules()); }, {"rotational", "'finish'", "the face at (0, "});
    expect_refusal([&] { connect(raw, rules({}, {{"start", "finish"}})); }, {"rotational"});
    expect_sound(connect(raw, rules({"start", "finish"})));
  }
}

TEST_F(RealGmsh, DamagedFilesAreReadOrRefusedInEveryFormat) {
  std::mt19937 random(7);
  for (const auto& file : run_gmsh("sector.geo", "", folder_)) {
    const std::string clean = read_file(file);
    const std::size_t end_of_cells = clean.find("$EndElements");
    for (int trial = 0; trial < 300; ++trial) {
      const std::string cut = clean.substr(0, 20 + random() % (end_of_cells - 20));
      expect_refusal([&] { parse_gmsh(cut, "cut.msh"); }, {"cut.msh", "truncated"});

      std::string damaged = clean;
      damaged[random() % damaged.size()] = trial % 2 ? '0' + random() % 10 : random();
      try {
        expect_sound(connect(parse_gmsh(damaged, "damaged.msh"), rules({"1"})));
      } catch (const InputError&) {
        continue;
      }
    }
  }
}

TEST(ForeignMeshes, HaveTheirVolumes) {
  if (!std::filesystem::exists(foreign_mesh_folder())) GTEST_SKIP() << "no ../shared/meshes";
  for (const ForeignMesh& foreign : foreign_meshes()) {
    SCOPED_TRACE(foreign.name);
    const Mesh mesh = connect(read_gmsh(foreign.path()), rules());
    expect_sound(mesh);
    expect_locates(mesh);
    EXPECT_EQ(mesh.dim, foreign.dim);
    EXPECT_EQ(mesh.cells.size(), foreign.cells);
    EXPECT_EQ(curved_cells(mesh) > 0, foreign.is_curved);
    EXPECT_NEAR(volume(mesh) / foreign.volume, 1, foreign.volume_tolerance);
  }
  const auto load = [](const char* name) {
    return connect(read_gmsh(foreign_mesh_folder() / name), rules());
  };
  EXPECT_EQ(faces_with_condition(load("mfem_periodic-cube.msh"), 0), 0);
  EXPECT_EQ(faces_with_condition(load("gridap_periodic.msh"), 0), 36);
  expect_refusal([&] { load("petsc_hybrid_3d_cube.msh"); }, {"prisms"});
}

}  // namespace
}  // namespace dgcc::testing

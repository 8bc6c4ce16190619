#include "runtime/mesh/locator.h"

#include <gtest/gtest.h>

#include <ctime>

#include "runtime/mesh/grid.h"
#include "tests/mesh/support/mesh_checks.h"

namespace dgcc::testing {
namespace {

using namespace runtime;

TEST(Locator, GivesAPointOnAFaceToTheFirstCell) {
  const Mesh mesh = connect(make_grid({Shape::Interval, {}, {1}, {10}}), rules());
  const Locator locator(mesh);
  for (const double x : {0.3, 0.1 + 0.2, 0.3 - 1e-16}) {
    EXPECT_EQ(locator.locate({x})->cell, 2);
    EXPECT_NEAR(locator.locate({x})->reference[0], 1, 1e-14);
  }
  EXPECT_EQ(locator.locate({0.3 + 1e-9})->cell, 3);
}

TEST(Locator, TakesTheBoundaryButNothingBeyondAtAnySize) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Tet, Shape::Hex}) {
    for (const double size : {1e-6, 1e6}) {
      const Mesh mesh = connect(make_grid({shape, {}, {size, size, size}, {3, 3, 3}}), rules());
      const Locator locator(mesh);
      EXPECT_TRUE(locator.locate({}));
      EXPECT_TRUE(locator.locate({size, size, size}));
      const auto rounded = locator.locate({size * (1 + 1e-7), size / 2, size / 2});
      ASSERT_TRUE(rounded);
      EXPECT_NEAR(position(mesh, rounded->cell, rounded->reference)[0] / size, 1, 1e-14);
      EXPECT_FALSE(locator.locate({size * (1 + 1e-4), size / 2, size / 2}));
      EXPECT_FALSE(locator.locate({NAN, 0, 0}));
    }
  }
}

/// About z, and in 3D about x too.
RawMesh turned_by(RawMesh mesh, double angle) {
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  for (Point& p : mesh.points) {
    p = {c * p[0] - s * p[1], s * p[0] + c * p[1], p[2]};
    if (mesh.dim == 3) p = {p[0], c * p[1] - s * p[2], s * p[1] + c * p[2]};
  }
  return mesh;
}

TEST(Locator, FindsThinSlantedCellsFarFromTheOrigin) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad, Shape::Tet, Shape::Hex}) {
    const RawMesh grid = make_grid({shape, {1e5, 0, 0}, {1e5 + 1, 1, 1}, {150, 2, 1}});
    const Mesh mesh = connect(turned_by(grid, 0.6), rules());
    const Locator locator(mesh);
    for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
      ASSERT_EQ(locator.locate(position(mesh, cell, reference_centre(shape)))->cell, cell);
      const Point corner =
          position(mesh, cell, reference_corner(shape, cell % corner_count(shape)));
      const std::vector<Locator::Hit> hits = locator.cells_near(corner);
      ASSERT_TRUE(std::ranges::any_of(hits, [&](auto hit) { return hit.point.cell == cell; }));
    }
  }
}

TEST(Locator, ThinCellsCostLittleMoreWhenSlanted) {
  const auto processor_time = [](const RawMesh& mesh) {
    const std::clock_t start = std::clock();
    connect(mesh, rules());
    return static_cast<double>(std::clock() - start);
  };
  // Comparing every pair would take over a hundred times as long.
  for (const auto& [shape, parts] : {std::pair{Shape::Quad, 8000},
                                     {Shape::Triangle, 4000},
                                     {Shape::Hex, 3000},
                                     {Shape::Tet, 1000}}) {
    const RawMesh row = make_grid({shape, {}, {1, 1, 1}, {parts, 1, 1}});
    EXPECT_LT(processor_time(turned_by(row, std::atan(1))), 8 * processor_time(row));
  }
}

TEST(Locator, StillFindsAnOverlapAmongThinSlantedCells) {
  RawMesh mesh = make_grid({Shape::Quad, {}, {1, 1, 1}, {500, 1, 1}});
  const auto first = static_cast<std::int32_t>(mesh.points.size());
  mesh.points.insert(mesh.points.end(), {{0.3001, 0.5}, {0.3009, 0.5}, {0.3001, 0.6}});
  mesh.add_cell({.shape = Shape::Triangle});
  mesh.cell_nodes.insert(mesh.cell_nodes.end(), {first, first + 1, first + 2});
  expect_refusal([&] { connect(turned_by(mesh, 0.8), rules()); }, {"overlap"});
}

}  // namespace
}  // namespace dgcc::testing

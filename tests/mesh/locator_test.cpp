#include "runtime/mesh/locator.h"

#include <gtest/gtest.h>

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

}  // namespace
}  // namespace dgcc::testing

#include "runtime/parallel/partition.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/mesh/grid.h"
#include "tests/mesh/support/mesh_checks.h"

namespace dgcc::testing {
namespace {

using namespace runtime;

int cut_faces(const Mesh& mesh, const std::vector<std::int32_t>& owners) {
  int count = 0;
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const int other = mesh.link(cell, face).neighbour;
      count += other > cell && owners[other] != owners[cell];
    }
  }
  return count;
}

TEST(Partition, IsBalancedAndCutsFewFaces) {
  const Mesh mesh = connect(make_grid({Shape::Quad, {}, {1, 1}, {60, 60}}), rules());
  for (const auto& owners : {partition(mesh, 9), partition_along_curve(mesh, 9)}) {
    for (int rank = 0; rank < 9; ++rank) EXPECT_NEAR(std::ranges::count(owners, rank), 400, 8);
    EXPECT_LE(cut_faces(mesh, owners), 1.7 * 240);  // Nine squares would cut 240.
  }
#ifdef DGCC_HAS_METIS
  EXPECT_LT(cut_faces(mesh, partition(mesh, 9)), cut_faces(mesh, partition_along_curve(mesh, 9)));
#endif
}

TEST(Partition, GivesEveryRankACellOfAThinPeriodicMesh) {
  for (const int across : {1, 2}) {
    const Mesh mesh = connect(make_grid({Shape::Quad, {}, {1, 1}, {64 / across, across}}),
                              rules({}, {{"left", "right"}, {"bottom", "top"}}));
    for (const int ranks : {1, 2, 3, 40, 64}) {
      const auto owners = partition(mesh, ranks);
      for (int rank = 0; rank < ranks; ++rank) EXPECT_GT(std::ranges::count(owners, rank), 0);
    }
    expect_refusal([&] { partition(mesh, 65); }, {"more ranks (65) than elements (64)"});
  }
}

}  // namespace
}  // namespace dgcc::testing

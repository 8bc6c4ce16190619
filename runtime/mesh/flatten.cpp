#include "runtime/mesh/flatten.h"

#include <fmt/core.h>

#include "runtime/mesh/locator.h"
#include "runtime/mesh/vectors.h"

namespace dgcc::runtime {
namespace {

using namespace vectors;

[[noreturn]] void refuse_bent(const RawMesh& mesh, const Box& box, int axis) {
  const RawCell* furthest = &mesh.cells.front();
  for (const RawCell& cell : mesh.cells) {
    for (const std::int32_t node : mesh.nodes(cell)) {
      if (node >= 0 && mesh.points[node][axis] == box.high[axis]) furthest = &cell;
    }
  }
  const std::string range = fmt::format("{} runs from {:.7g} to {:.7g}, at {}", "xyz"[axis],
                                        box.low[axis], box.high[axis], mesh.describe(*furthest));
  mesh.refuse(*furthest,
              mesh.dim == 2
                  ? "the surface is not flat in the x-y plane: " + range +
                        "; a 2D mesh needs one z, and a 3D mesh needs its volumes ('gmsh -3', with "
                        "a Physical Volume)"
                  : "the lines do not run along x: " + range +
                        "; a 1D mesh needs one y and z, and a 2D mesh needs its surfaces "
                        "('gmsh -2', with a Physical Surface)");
}

}  // namespace

void flatten(RawMesh& mesh) {
  if (mesh.dim == 3 || mesh.cells.empty()) return;
  std::vector<bool> used(mesh.points.size());
  for (const std::int32_t node : mesh.cell_nodes) {
    if (node >= 0) used[node] = true;
  }
  Box box;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i]) box.include(mesh.points[i]);
  }
  const Point extent = box.high - box.low;
  for (int axis = mesh.dim; axis < 3; ++axis) {
    if (extent[axis] > 1e-8 * largest(extent) + round_off(std::abs(box.high[axis]))) {
      refuse_bent(mesh, box, axis);
    }
  }
  for (Point& point : mesh.points) std::fill(point.begin() + mesh.dim, point.end(), 0);
  for (PeriodicLink& link : mesh.periodic) {
    if (link.translation)
      std::fill(link.translation->begin() + mesh.dim, link.translation->end(), 0);
  }
}

}  // namespace dgcc::runtime

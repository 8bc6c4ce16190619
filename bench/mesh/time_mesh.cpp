// time_mesh FILE.msh: reads and connects a mesh, locates one random point for every ten cells, and
// prints the seconds and the memory that this took, as JSON.
#include <fmt/core.h>
#include <sys/resource.h>

#include <random>

#include "bench/mesh/timing.h"
#include "runtime/mesh/connect.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/locator.h"

namespace {

using namespace dgcc::runtime;
using dgcc::bench::seconds_for;

std::size_t locate_points(const Mesh& mesh, std::size_t count) {
  const Locator locator(mesh);
  const Box box = node_bounds(mesh.points);
  std::mt19937 random(1);
  std::size_t found = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Point point{};
    for (int axis = 0; axis < mesh.dim; ++axis) {
      point[axis] = std::uniform_real_distribution(box.low[axis], box.high[axis])(random);
    }
    found += locator.locate(point).has_value();
  }
  return found;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw dgcc::UsageError("usage: time_mesh FILE.msh");
  RawMesh raw;
  Mesh mesh;
  std::size_t found = 0;
  const BoundaryRules walls{.conditions = {{.is_default = true}}};
  const double reading = seconds_for([&] { raw = read_gmsh(argv[1]); });
  const double connecting = seconds_for([&] { mesh = connect(std::move(raw), walls); });
  const double locating = seconds_for([&] { found = locate_points(mesh, mesh.cells.size() / 10); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print(R"({{"cells": {}, "found": {}, "read": {}, "connect": {}, "locate": {}, "bytes": {}}})"
             "\n",
             mesh.cells.size(), found, reading, connecting, locating, usage.ru_maxrss * 1024);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}

// Any bytes are refused with an InputError, or give a mesh whose links are mutual.
#include <cstdlib>

#include "runtime/mesh/connect.h"
#include "runtime/mesh/gmsh/read_gmsh.h"
#include "runtime/mesh/locator.h"

namespace {

using namespace dgcc::runtime;

void check_links(const Mesh& mesh) {
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const FaceLink& link = mesh.link(cell, face);
      const bool sound = link.neighbour < 0
                             ? link.condition >= 0
                             : mesh.link(link.neighbour, link.face).neighbour == cell;
      if (!sound) std::abort();
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  BoundaryRules rules{.conditions = {{.is_default = true}}};
  if (size % 3 == 1) rules.conditions.push_back({.names = {{"1", true}}});
  if (size % 3 == 2) rules.periodic.push_back({{"1", true}, {"2", true}});
  try {
    const Mesh mesh = connect(parse_gmsh({data, size}, "fuzz.msh"), rules, size % 4 == 0);
    check_links(mesh);
    Locator(mesh).locate(mesh.points.back());
  } catch (const dgcc::InputError&) {
    return 0;
  }
  return 0;
}

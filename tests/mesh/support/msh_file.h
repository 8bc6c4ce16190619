#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "runtime/mesh/shape.h"
#include "tests/common/files.h"

namespace dgcc::testing {

/// A mesh to write as MSH 2.2, with Gmsh's element types and node order.
struct MshFile {
  struct Element {
    int type = 0;
    int physical = 0;
    std::vector<std::int64_t> nodes;
  };

  std::vector<std::string> names;  ///< The lines of `$PhysicalNames`.
  std::vector<std::pair<std::int64_t, runtime::Point>> nodes;
  std::vector<Element> elements;
  std::string other_sections;

  std::string text() const;
  void move_nodes(const std::function<runtime::Point(const runtime::Point&)>& motion);
};

/// The unit square or cube in n parts a side, with the sides that built-in meshes have.
/// Nodes count from 1, x fastest, and the cells come last. `order` is 1, or 2 for triangles.
MshFile unit_box(runtime::Shape shape, int n, int order = 1);

bool has_gmsh();

/// The text of a file of tests/mesh/geo.
std::string geometry(const std::string& name);

void run_gmsh_script(const std::string& script, const TemporaryFolder& folder);

/// Runs the real Gmsh on a file of tests/mesh/geo, between the statements `before` and `after`.
/// Gives the mesh as MSH 2.2 and 4.1, in ASCII and then in binary.
std::array<std::filesystem::path, 4> run_gmsh(const std::string& geo, const std::string& before,
                                              const TemporaryFolder& folder,
                                              const std::string& after = "");

/// A mesh that another project wrote, and what its description says.
struct ForeignMesh {
  const char* name;
  int dim;
  int cells;
  double volume;
  const char* all_sides = "default";  ///< As a `boundary` statement names them, periodic ones too.
  double volume_tolerance = 1e-9;     ///< Relative.
  bool is_curved = false;

  std::filesystem::path path() const;
};

const std::vector<ForeignMesh>& foreign_meshes();

/// Not part of the project, so the tests skip where it is absent.
std::filesystem::path foreign_mesh_folder();

}  // namespace dgcc::testing

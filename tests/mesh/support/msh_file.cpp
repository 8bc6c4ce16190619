#include "tests/mesh/support/msh_file.h"

#include <fmt/format.h>

#include <map>
#include <numbers>
#include <stdexcept>

#include "runtime/mesh/grid.h"
#include "tests/common/process.h"

namespace dgcc::testing {

using namespace runtime;

std::string MshFile::text() const {
  std::string out = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  if (!names.empty()) {
    out += fmt::format("$PhysicalNames\n{}\n{}\n$EndPhysicalNames\n", names.size(),
                       fmt::join(names, "\n"));
  }
  out += fmt::format("$Nodes\n{}\n", nodes.size());
  for (const auto& [tag, point] : nodes) out += fmt::format("{} {}\n", tag, fmt::join(point, " "));
  out += fmt::format("$EndNodes\n$Elements\n{}\n", elements.size());
  for (int number = 0; const auto& [type, physical, tags] : elements) {
    out +=
        fmt::format("{} {} 2 {} {} {}\n", ++number, type, physical, physical, fmt::join(tags, " "));
  }
  return out + "$EndElements\n" + other_sections;
}

void MshFile::move_nodes(const std::function<Point(const Point&)>& motion) {
  for (auto& [tag, point] : nodes) point = motion(point);
}

MshFile unit_box(Shape shape, int n, int order) {
  const RawMesh grid = make_grid({shape, {}, {1, 1, 1}, {n, n, n}});
  MshFile file;
  for (const Point& point : grid.points) file.nodes.emplace_back(file.nodes.size() + 1, point);

  std::map<std::pair<int, int>, std::int64_t> middles;
  const auto add = [&](int type, int physical, std::span<const std::int32_t> corners) {
    auto& nodes = file.elements.emplace_back(MshFile::Element{type, physical}).nodes;
    const bool runs_around = type == 3 || type == 5;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      nodes.push_back(1 + corners[runs_around ? k ^ (k >> 1 & 1) : k]);
    }
    for (std::size_t k = 0; type == 9 && k < 3; ++k) {
      const auto [a, b] = std::minmax(corners[k], corners[(k + 1) % 3]);
      const auto [middle, is_new] = middles.try_emplace({a, b}, file.nodes.size() + 1);
      nodes.push_back(middle->second);
      if (!is_new) continue;
      const Point& p = grid.points[a];
      const Point& q = grid.points[b];
      file.nodes.push_back({middle->second, {(p[0] + q[0]) / 2, (p[1] + q[1]) / 2, 0}});
    }
  };
  for (const Group& group : grid.groups) {
    file.names.push_back(fmt::format("{} {} \"{}\"", group.dim, group.number, group.name));
    for (const FaceCorners& face : group.faces) {
      const int count = corner_count(face);
      add(count == 1 ? 15 : count - 1, group.number, std::span(face).first(count));
    }
  }
  for (const RawCell& cell : grid.cells) {
    add(order == 2 ? 9 : static_cast<int>(shape) + 1, 10, grid.nodes(cell));
  }
  return file;
}

bool has_gmsh() { return Process({"sh", "-c", "command -v gmsh"}).wait().status == 0; }

std::string geometry(const std::string& name) {
  return read_file(source_file("tests/mesh/geo") / name);
}

void run_gmsh_script(const std::string& script, const TemporaryFolder& folder) {
  folder.write("script.geo", script);
  const Outcome outcome = Process({"gmsh", "script.geo", "-v", "2", "-"}, folder.path()).wait();
  if (outcome.status != 0) throw std::runtime_error("Gmsh failed:\n" + outcome.out + outcome.err);
}

std::array<std::filesystem::path, 4> run_gmsh(const std::string& geo, const std::string& before,
                                              const TemporaryFolder& folder,
                                              const std::string& after) {
  std::string script = before + "\n" + geometry(geo) + after;
  std::array<std::filesystem::path, 4> paths;
  for (int i = 0; i < 4; ++i) {
    paths[i] = folder / fmt::format("mesh{}.msh", i);
    script += fmt::format("Mesh.MshFileVersion = {}; Mesh.Binary = {}; Save \"mesh{}.msh\";\n",
                          i % 2 ? "4.1" : "2.2", i / 2, i);
  }
  run_gmsh_script(script, folder);
  return paths;
}

std::filesystem::path ForeignMesh::path() const {
  return foreign_mesh_folder() / (std::string(name) + ".msh");
}

const std::vector<ForeignMesh>& foreign_meshes() {
  // The curved ones are a box without a disc, and a disc, both of diameter 1.
  constexpr double disc = std::numbers::pi / 4;
  static const std::vector<ForeignMesh> meshes{
      {"gridap_cube", 3, 8, 1},
      {"gridap_periodic", 2, 656, 1, "P, default"},
      {"mfem_periodic-cube", 3, 64, 1, "1"},
      {"petsc_gmsh-3d-ascii-64", 3, 364, 1, "10, 20, default"},
      {"petsc_gmsh-3d-binary-64", 3, 364, 1, "10, 20, default"},
      {"petsc_square_bin_physnames", 2, 242, 1},
      {"petsc_square_quad", 2, 196, 0.1},
      {"pyfr_euler-vortex", 2, 400, 400},
      {"pyfr_inc-cylinder", 2, 3427, 43 * 16 - disc, "default", 1e-7, true},
      {"skfem_mixedtriquad", 2, 52, 0.3864440765},
      {"skfem_quadratic_tri", 2, 119, disc, "default", 2e-5, true},
      {"startupdg_periodicity_mesh_v4", 2, 648, 4},
      {"startupdg_squareCylinder2D", 2, 3031, 1803}};
  return meshes;
}

std::filesystem::path foreign_mesh_folder() { return source_file("../shared/meshes"); }

}  // namespace dgcc::testing

#include "runtime/mesh/regions.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "runtime/mesh/omissions.h"
#include "runtime/mesh/side_names.h"
#include "support/text.h"
#include "support/text_unicode.h"

namespace dgcc::runtime {
namespace {

/// Gmsh's own numbers always fit.
int region_number(std::int64_t number) {
  return static_cast<int>(std::min<std::int64_t>(number, std::numeric_limits<int>::max()));
}

std::string how_to_make_regions(int dim) {
  constexpr const char* kinds[] = {"Curve", "Surface", "Volume"};
  return fmt::format(
      "a Gmsh file gets one from 'Physical {}(\"name\") = {{...}};', and on a built-in mesh a "
      "condition such as 'x < 0' takes its place",
      kinds[dim - 1]);
}

std::string list_regions(const Mesh& mesh) {
  if (mesh.has_lost_groups) return lost_groups_remedy;
  if (mesh.regions.empty()) return "the mesh has no regions: " + how_to_make_regions(mesh.dim);
  std::vector<Group> groups;
  for (const Region& region : mesh.regions) groups.push_back({region.number, region.name});
  return "the mesh's regions are " + list_groups(groups);
}

}  // namespace

void add_regions(const RawMesh& raw, Mesh& mesh) {
  std::map<std::int64_t, Region> regions;
  for (const Group& group : raw.groups) {
    if (group.is_piece || group.is_implicit) continue;
    if (group.dim == raw.dim) regions[group.number].name = group.name;
    if (group.dim == raw.dim - 1) {
      mesh.face_groups.push_back({group.name, region_number(group.number)});
    }
  }
  for (std::int32_t cell = 0; cell < std::ssize(raw.cells); ++cell) {
    for (const std::int64_t number : raw.memberships[raw.cells[cell].membership]) {
      regions[number].cells.push_back(cell);
    }
  }
  for (auto& [number, region] : regions) {
    region.number = region_number(number);
    mesh.regions.push_back(std::move(region));
  }
  mesh.has_lost_groups = raw.omissions.groups;
}

Region find_region(const Mesh& mesh, const std::string& name, bool is_number, const Place& place) {
  const SideName wanted{name, is_number, place};
  const auto is_wanted = [&](const Region& region) {
    return answers_to({region.number, region.name}, wanted);
  };
  std::optional<Region> found;
  std::vector<std::string> names;
  for (const Region& region : mesh.regions) {
    if (!region.name.empty()) names.push_back(region.name);
    if (!is_wanted(region)) continue;
    if (!found) found = Region{region.name, region.number};
    std::vector<std::int32_t> cells;
    std::ranges::set_union(found->cells, region.cells, std::back_inserter(cells));
    found->cells = std::move(cells);
  }
  if (!found) {
    const bool is_boundary = std::ranges::any_of(mesh.face_groups, is_wanted);
    throw InputError(
        place,
        fmt::format("there is no region {}{}; {}{}", label(wanted),
                    is_boundary ? " (that is a boundary, and a region is a group of cells)" : "",
                    list_regions(mesh), is_number ? "" : did_you_mean(name, names)));
  }
  if (found->cells.empty()) {
    throw InputError(place, fmt::format("the region {} has no cells; {}", label(wanted),
                                        mesh.has_lost_groups ? lost_groups_remedy
                                                             : "put some in it, or do not use it"));
  }
  return *std::move(found);
}

}  // namespace dgcc::runtime

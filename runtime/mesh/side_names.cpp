#include "runtime/mesh/side_names.h"

#include <fmt/core.h>

#include "runtime/mesh/omissions.h"
#include "support/text.h"
#include "support/text_unicode.h"

namespace dgcc::runtime {

bool answers_to(const Group& group, const SideName& side) {
  return side.is_number ? parse_integer(side.name) == group.number
                        : !group.name.empty() && group.name == composed(side.name);
}

std::string label(const Group& group) {
  return group.name.empty() ? std::to_string(group.number) : "'" + group.name + "'";
}

std::string label(const SideName& side) {
  return side.is_number ? side.name : "'" + side.name + "'";
}

std::string list_groups(const std::vector<Group>& groups) {
  constexpr std::size_t most = 100;
  std::vector<std::string> labels;
  for (const Group& group : groups) {
    labels.push_back(label(group) + (group.name.empty() ? "" : fmt::format(" ({})", group.number)));
  }
  if (const std::size_t count = labels.size(); count > most) {
    labels.resize(most);
    labels.push_back(fmt::format("and {} more", count - most));
  }
  return join(labels);
}

std::string list_boundaries(const RawMesh& mesh) {
  if (mesh.omissions.groups) return lost_groups_remedy;
  std::vector<Group> sides;
  for (const Group& group : mesh.groups) {
    if (group.dim == mesh.dim - 1 && !group.is_piece) sides.push_back({group.number, group.name});
  }
  if (sides.empty()) return "the mesh has no named or numbered boundaries";
  return "the mesh's boundaries are " + list_groups(sides);
}

std::vector<const Group*> groups_named(const RawMesh& mesh, const SideName& side) {
  std::vector<const Group*> found;
  std::vector<std::string> names;
  std::string other_kind;
  for (const Group& group : mesh.groups) {
    if (group.dim == mesh.dim - 1) {
      if (answers_to(group, side)) found.push_back(&group);
      if (!group.name.empty() && !group.is_piece) names.push_back(group.name);
    } else if (answers_to(group, side)) {
      const char* kind = group.dim >= mesh.dim ? "cells" : group.dim == 0 ? "points" : "edges";
      other_kind = fmt::format(" (that is a group of {})", kind);
    }
  }
  if (!found.empty()) return found;
  throw InputError(side.place, fmt::format("there is no boundary {}{}; {}{}", label(side),
                                           other_kind, list_boundaries(mesh),
                                           side.is_number ? "" : did_you_mean(side.name, names)));
}

}  // namespace dgcc::runtime

#pragma once

#include <string>
#include <vector>

#include "runtime/mesh/connect.h"

namespace dgcc::runtime {

/// `'inlet'`, or `7` for a group without a name.
std::string label(const Group& group);
std::string label(const SideName& side);

bool answers_to(const Group& group, const SideName& side);

/// `'inlet' (1), 7, ...`.
std::string list_groups(const std::vector<Group>& groups);
/// `the mesh's boundaries are 'inlet' (1), ...`, to end a message with.
std::string list_boundaries(const RawMesh& mesh);

/// The groups of faces that have this name or number. Throws InputError if there are none.
std::vector<const Group*> groups_named(const RawMesh& mesh, const SideName& side);

}  // namespace dgcc::runtime

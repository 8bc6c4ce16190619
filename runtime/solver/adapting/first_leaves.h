#pragma once

// A rank's even share of a mesh that no adapting has made.

#include <optional>
#include <span>
#include <vector>

#include "runtime/solver/parts.h"

namespace dgcc::runtime {

/// All at the least level.
std::vector<Leaf> uniform_leaves(const SolverParts& parts);
/// From the levels of all ranks' leaves; nothing unless they fill the coarse mesh, and are in
/// bounds.
std::optional<std::vector<Leaf>> leaves_with(const SolverParts& parts,
                                             std::span<const std::uint8_t> levels);

}  // namespace dgcc::runtime

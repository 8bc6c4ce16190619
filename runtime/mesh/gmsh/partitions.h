// Reads a partitioned file as the mesh that it was before.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runtime/mesh/gmsh/contents.h"

namespace dgcc::runtime::gmsh {

/// What the name of a group that Gmsh made while partitioning says, as
/// `_part{2}_physical{7}_dim{1}`.
struct PieceName {
  std::vector<std::int64_t> partitions;  ///< Several for a cut between them.
  std::int64_t physical = 0;             ///< The group that it is a part of; 0 for none.
};

/// Nothing for any other group.
std::optional<PieceName> piece_name(const Contents& contents, const DimTag& group);

/// Where a block's elements belonged before partitioning.
struct Origin {
  std::int64_t entity = 0;
  std::vector<std::int64_t> physicals;
  std::vector<std::int64_t> piece_physicals;  ///< The groups that Gmsh made of those.
};

/// Nothing for the elements of a cut between partitions.
std::optional<Origin> origin_of(const Contents& contents, const Block& block);

/// Refuses a file that shows itself to be one of several, with cells of dimension `dim`. False if
/// only the mesh's boundary can tell: MSH 2.2 writes the first of several partitions just as it
/// writes an only one.
bool prove_whole(const Contents& contents, int dim);

}  // namespace dgcc::runtime::gmsh

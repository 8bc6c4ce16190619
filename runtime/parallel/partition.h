#pragma once

#include <cstdint>
#include <vector>

#include "runtime/mesh/mesh.h"
#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// Each cell's rank, with few faces between ranks: by METIS where the build has it, else along the
/// curve. Every rank gets a cell; more ranks than cells is an InputError.
std::vector<std::int32_t> partition(const Mesh& mesh, int ranks);

/// Collective. Rank 0 partitions, so that all ranks hold the same answer. Empty for one rank.
std::vector<std::int32_t> partition(const Mesh& mesh, Communicator& communicator);

/// Equal runs of the space-filling curve that the cells follow.
std::vector<std::int32_t> partition_along_curve(const Mesh& mesh, int ranks);

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <vector>

#include "runtime/mesh/periodic.h"

namespace dgcc::runtime {

/// Moves nodes so that both sides of every face have the same geometry, up to the translation of a
/// periodic pair; the kernels preserve a constant flow only then. Refuses faces that really differ.
/// Returns, for each point, the one that stands for all its periodic images.
std::vector<std::int32_t> weld(RawMesh& mesh, const Faces& faces,
                               const std::vector<PeriodicFaces>& periodic);

}  // namespace dgcc::runtime

#pragma once

#include <optional>
#include <vector>

#include "runtime/mesh/boundary.h"

namespace dgcc::runtime {

/// Looks among `faces` for two sides that could be periodic, of which at least one is in no group,
/// and gives a pair of their faces. A side is a stretch of boundary without a sharp bend. Its
/// partner is its translate, face by face, with the mesh between them: so neither the two halves
/// of a circle count, nor the sides of a square hole.
std::optional<PeriodicFaces> find_opposite_sides(const RawMesh& mesh,
                                                 const std::vector<BoundaryFace>& faces);

}  // namespace dgcc::runtime

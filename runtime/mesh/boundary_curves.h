#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {

/// A face of a 2D cell, which lies on its left. The ends are in the reference element.
struct BoundaryEdge {
  std::int32_t cell = 0;
  int face = 0;
  Point from{};
  Point to{};
};

/// Joins faces of a 2D mesh, each a cell and its face's number, end to end. Open curves come first,
/// by the place of their start. A closed one starts at its corner of largest x.
std::vector<std::vector<BoundaryEdge>> boundary_curves(
    const Mesh& mesh, std::span<const std::array<std::int32_t, 2>> faces);

}  // namespace dgcc::runtime

// What the checkpoint's writer and its reader have to agree on. docs/output.md gives the layout.
#pragma once

#include <vector>

#include "runtime/mesh/mesh.h"

namespace dgcc::runtime {

/// A fixed mesh keeps the first format, which earlier releases read too.
constexpr int fixed_format = 1;
constexpr int adapted_format = 2;
constexpr int frame_columns = 4;

/// [cell][axis]: a mean of each cell's nodes. The weights are unequal, so that it also moves when
/// a cell's corners are numbered another way. Unlike a hash, it can be compared up to round-off.
inline std::vector<double> cell_marks(const Mesh& mesh) {
  std::vector<double> marks(mesh.cells.size() * mesh.dim);
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const auto nodes = mesh.nodes(static_cast<int>(cell));
    const auto count = static_cast<double>(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const double weight = 2 * static_cast<double>(k + 1) / (count * (count + 1));
      for (int axis = 0; axis < mesh.dim; ++axis) {
        marks[cell * mesh.dim + axis] += weight * mesh.points[nodes[k]][axis];
      }
    }
  }
  return marks;
}

}  // namespace dgcc::runtime

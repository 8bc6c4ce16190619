#include "runtime/solver/adapting/cell_memo.h"

#include <utility>

namespace dgcc::runtime {

void CellMemo::follow(const CellLayout& layout) {
  const Mesh& mesh = *layout.parts.mesh;
  std::vector<Record> before = std::exchange(records_, {});
  records_.reserve(layout.owned.size());
  first_own_ = layout.owned.empty() ? 0 : layout.owned[0];
  auto old = before.begin();
  for (const int cell : layout.owned) {
    Record& record = records_.emplace_back(Record{mesh.leaves[cell]});
    for (int face = 0; face < face_count(mesh.cells[cell].shape); ++face) {
      const int other = mesh.link(cell, face).neighbour;
      const int step = other < 0 ? 0 : mesh.leaves[other].level - record.leaf.level;
      record.neighbours = 4 * record.neighbours + step + 1;
    }
    while (old != before.end() && old->leaf < record.leaf) ++old;
    if (old != before.end() && old->leaf == record.leaf && old->neighbours == record.neighbours)
      record.entries = std::move(old->entries);
  }
}

}  // namespace dgcc::runtime

#include "runtime/solver/cell_layout.h"

#include <array>

namespace dgcc::runtime {
namespace {

bool touches_another_rank(const SolverParts& parts, int cell) {
  for (int face = 0; face < face_count(parts.mesh->cells[cell].shape); ++face) {
    const int neighbour = parts.mesh->link(cell, face).neighbour;
    if (neighbour >= 0 && !parts.owns(neighbour)) return true;
  }
  return false;
}

}  // namespace

CellLayout::CellLayout(const SolverParts& solver_parts)
    : parts(solver_parts), slot_of_cell(parts.mesh->cells.size(), -1) {
  const KernelPlan& plan = parts.plan;
  std::vector<std::array<std::vector<std::int32_t>, 2>> lists(plan.elements.size());
  for (int cell = 0; cell < static_cast<int>(slot_of_cell.size()); ++cell) {
    if (!parts.owns(cell)) continue;
    owned.push_back(cell);
    lists[plan.index_of(parts.mesh->cells[cell])][touches_another_rank(parts, cell) ? 1 : 0]
        .push_back(cell);
  }

  const auto append = [&](const std::vector<std::int32_t>& cells) {
    for (const int cell : cells) {
      slot_of_cell[cell] = static_cast<int>(cell_in_slot.size());
      cell_in_slot.push_back(cell);
    }
    while (cell_in_slot.size() % plan.lanes != 0) cell_in_slot.push_back(cells.back());
    return static_cast<int>((cells.size() + plan.lanes - 1) / plan.lanes);
  };
  for (std::size_t element = 0; element < lists.size(); ++element) {
    BlockRange range{static_cast<int>(cell_in_slot.size()), 0, 0, values, traces};
    range.inner_blocks = append(lists[element][0]);
    range.blocks = range.inner_blocks + append(lists[element][1]);
    const std::size_t slots = static_cast<std::size_t>(range.blocks) * plan.lanes;
    values += slots * plan.elements[element].sizes.field_entries();
    traces += slots * plan.elements[element].sizes.trace_entries();
    ranges.push_back(range);
  }
}

CellLayout::Place CellLayout::place(int cell) const {
  const KernelPlan& plan = parts.plan;
  const int element = plan.index_of(parts.mesh->cells[cell]);
  const BlockRange& range = ranges[element];
  const kernels::Sizes& sizes = plan.elements[element].sizes;
  const int slot = slot_of_cell[cell] - range.first_slot;
  const int lane = slot % plan.lanes;
  const std::size_t before = slot - lane;
  return {element, slot / plan.lanes, lane,
          range.first_value + before * sizes.field_entries() + lane,
          range.first_trace + before * sizes.trace_entries() + lane};
}

}  // namespace dgcc::runtime

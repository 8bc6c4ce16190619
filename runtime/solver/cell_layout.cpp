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

int append_blocks(const std::vector<int>& items, int lanes, std::vector<int>& item_in_slot,
                  std::vector<int>& slot_of_item) {
  for (const int item : items) {
    slot_of_item[item] = static_cast<int>(item_in_slot.size());
    item_in_slot.push_back(item);
  }
  while (item_in_slot.size() % lanes != 0) item_in_slot.push_back(items.back());
  return static_cast<int>((items.size() + lanes - 1) / lanes);
}

CellLayout::CellLayout(const SolverParts& solver_parts) : parts(solver_parts) { follow_mesh(); }

void CellLayout::follow_mesh() {
  const KernelPlan& plan = parts.plan;
  const Mesh& mesh = *parts.mesh;
  const bool by_level = plan.has_mortars();
  ranges.clear();
  owned.clear();
  cell_in_slot.clear();
  slot_of_cell.assign(mesh.cells.size(), -1);
  values = traces = 0;
  std::vector<std::array<std::vector<std::int32_t>, deepest_level + 1>> lists(plan.elements.size());
  for (int cell = 0; cell < static_cast<int>(slot_of_cell.size()); ++cell) {
    if (!parts.owns(cell)) continue;
    owned.push_back(cell);
    const int list = by_level ? mesh.leaves[cell].level : touches_another_rank(parts, cell) ? 1 : 0;
    lists[plan.index_of(mesh.cells[cell])].at(list).push_back(cell);
  }

  for (std::size_t element = 0; element < lists.size(); ++element) {
    BlockRange range{static_cast<int>(cell_in_slot.size()), 0, 0, values, traces};
    for (const std::vector<std::int32_t>& cells : lists[element]) {
      range.blocks += append_blocks(cells, plan.lanes, cell_in_slot, slot_of_cell);
      range.level_starts.push_back(range.blocks);
    }
    range.inner_blocks = by_level ? 0 : range.level_starts[1];
    const std::size_t slots = static_cast<std::size_t>(range.blocks) * plan.lanes;
    values += slots * plan.elements[element].sizes.field_entries();
    traces += slots * plan.elements[element].sizes.trace_entries();
    ranges.push_back(std::move(range));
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

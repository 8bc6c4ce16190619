#include "api/surroundings.h"

#include <algorithm>

#include "runtime/mesh/regions.h"

namespace dgcc::api {

MeshSurroundings::MeshSurroundings(std::shared_ptr<const runtime::Mesh> mesh)
    : mesh_(std::move(mesh)), box_(runtime::node_bounds(mesh_->points)) {}

double MeshSurroundings::small_length() const {
  double shortest = HUGE_VAL;
  for (int axis = 0; axis < mesh_->dim; ++axis) {
    shortest = std::min(shortest, box_.high[axis] - box_.low[axis]);
  }
  return 1e-8 * shortest;
}

int MeshSurroundings::cell_at(const runtime::Point& position) const {
  if (!locator_) locator_.emplace(*mesh_);
  const auto found = locator_->locate(position);
  return found ? found->cell : -1;
}

const data::Grid& MeshSurroundings::grid(const dsl::Datum& datum) const {
  std::shared_ptr<const data::Grid>& known = grids_[{datum.file, datum.name}];
  if (known) return *known;
  // A curved cell may bulge beyond its nodes.
  const bool is_curved =
      std::ranges::any_of(mesh_->cells, [](auto& cell) { return cell.geometry_order > 1; });
  const runtime::Box box = is_curved ? runtime::Locator(*mesh_).bounds() : box_;
  auto read = data::read_grid({datum.file, datum.name, mesh_->dim, box.low, box.high, datum.place});
  for (const std::int32_t node : mesh_->cell_nodes) read->at(mesh_->points[node]);
  known = std::move(read);
  return *known;
}

dsl::Surroundings::Reader MeshSurroundings::reader(const dsl::Datum& datum) const {
  if (!datum.file.empty()) {
    return [&values = grid(datum)](const runtime::Point& position, int) {
      return values.at(position);
    };
  }
  std::vector<std::int32_t>& cells = regions_[{datum.name, datum.is_number}];
  if (cells.empty()) cells = find_region(*mesh_, datum.name, datum.is_number, datum.place).cells;
  return [this, &cells](const runtime::Point& position, int cell) {
    return std::ranges::binary_search(cells, cell < 0 ? cell_at(position) : cell) ? 1.0 : 0.0;
  };
}

void settle_in(dsl::Law& law, const std::shared_ptr<const MeshSurroundings>& surroundings) {
  law.medium.surroundings = surroundings;
  for (const dsl::Datum& datum : law.medium.data) {
    surroundings->reader(datum);
    if (datum.file.empty()) continue;
    law.add_data_file({datum.file_as_written, surroundings->grid(datum).digest()});
  }
}

}  // namespace dgcc::api

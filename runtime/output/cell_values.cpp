#include "runtime/output/cell_values.h"

#include <map>

namespace dgcc::runtime {

void SolverValues::for_each_group(const Fineness& fineness,
                                  const std::function<void(const CellGroup&)>& visit) const {
  const Mesh& mesh = solver_.mesh();
  std::map<std::pair<Shape, int>, std::vector<std::int32_t>> groups;
  for (const std::int32_t cell : solver_.owned_cells()) {
    CellOutline outline{.may_bulge = mesh.cells[cell].geometry_order > 1};
    for (const std::int32_t node : mesh.nodes(cell)) outline.box.include(mesh.points[node]);
    if (const int steps = fineness(outline))
      groups[{mesh.cells[cell].shape, steps}].push_back(cell);
  }
  for (const auto& group : groups) {
    const auto evaluate = [&](std::span<const Point> points, const CellGroup::Visitor& take) {
      const std::size_t size = points.size() * solver_.evaluated_columns();
      for_each_batch(solver_, group.second, points, Exact::Included,
                     [&](std::span<const double> rows) {
                       for (; !rows.empty(); rows = rows.subspan(size)) take(rows.first(size));
                     });
    };
    visit({group.first.first, group.first.second, evaluate});
  }
}

}  // namespace dgcc::runtime

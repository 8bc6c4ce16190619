#include "runtime/solver/adapting/marks.h"

#include <cmath>

#include "runtime/mesh/lattice.h"
#include "runtime/solver/nodal_values.h"

namespace dgcc::runtime {
namespace {

/// The centres of the cells so many levels down; and the corners, where point blasts usually are.
std::vector<Point> search_points(Shape shape, int depth) {
  const Point centre = reference_centre(shape);
  std::vector<Point> points{centre};
  for (int level = 0; level < depth; ++level) {
    std::vector<Point> finer;
    for (int child = 0; child < child_count(shape); ++child) {
      for (const Point& point : points) finer.push_back(halving(shape).in_parent(child, point));
    }
    points = std::move(finer);
  }
  for (int corner = 0; corner < corner_count(shape); ++corner) {
    Point& inside = points.emplace_back(reference_corner(shape, corner));
    for (int axis = 0; axis < 3; ++axis) inside[axis] = std::lerp(inside[axis], centre[axis], 1e-3);
  }
  return points;
}

}  // namespace

std::vector<double> find_marks(const CellLayout& layout, const SpatialOperator& spatial,
                               const Arguments& of_state, int search_depth) {
  constexpr std::size_t entries = kernels::Marks::entries;
  const SolverParts& parts = layout.parts;
  const KernelPlan& plan = parts.plan;
  const std::size_t count = layout.cell_in_slot.size() * entries;
  const DeviceArray out(*parts.device, count * plan.scalar_bytes());
  Arguments arguments = of_state;
  arguments.next.out = out.address();
  std::vector<DeviceArray> tables;
  spatial.launcher().count_launch(BlockKernel::Mark);
  for (int index = 0; index < std::ssize(plan.elements); ++index) {
    if (search_depth > 0) {
      const Element& element = plan.elements[index].element;
      const std::vector<Point> points = search_points(element.kind.shape, search_depth);
      const Matrix rows = locating_weights(parts.law, element, points);
      tables.push_back(Scalars::from(plan.precision, rows.entries).upload(*parts.device));
      arguments.items = static_cast<int>(points.size());
      arguments.weights = tables.back().address();
    }
    spatial.launcher().run(BlockKernel::Mark, index, arguments);
  }
  const Scalars found = Scalars::download(*parts.device, plan.precision, out.address(), count);
  std::vector<double> marks(layout.owned.size() * entries);
  for (std::size_t i = 0; i < layout.owned.size(); ++i) {
    const std::size_t first =
        first_of_slot(layout.slot_of_cell[layout.owned[i]], entries, plan.lanes);
    found.get_every(plan.lanes, first, {&marks[i * entries], entries});
  }
  return marks;
}

}  // namespace dgcc::runtime

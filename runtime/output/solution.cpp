#include "runtime/output/solution.h"

#include <algorithm>
#include <cstring>

#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

constexpr std::size_t batch_points = 16384;

}  // namespace

std::vector<ShapeCells> cells_by_shape(const Solver& solver) {
  std::vector<ShapeCells> groups;
  for (const std::int32_t cell : solver.owned_cells()) {
    const Shape shape = solver.mesh().cells[cell].shape;
    auto group = std::ranges::find(groups, shape, &ShapeCells::shape);
    if (group == groups.end()) group = groups.insert(group, {shape, {}});
    group->cells.push_back(cell);
  }
  return groups;
}

void for_each_batch(const Solver& solver, std::span<const std::int32_t> cells,
                    std::span<const Point> points, Exact exact,
                    const std::function<void(std::vector<double>)>& visit) {
  const std::size_t batch = std::max<std::size_t>(16, batch_points / points.size());
  for (std::size_t first = 0; first < cells.size(); first += batch) {
    visit(solver.evaluate(cells.subspan(first, std::min(batch, cells.size() - first)), points,
                          exact));
  }
}

std::vector<double> nodal_rows(const Solution& solution) {
  const Solver& solver = solution.solver;
  std::vector<double> rows;
  for (const auto& [shape, cells] : cells_by_shape(solver)) {
    for_each_batch(
        solver, cells, solver.reference_nodes(shape), Exact::Omitted,
        [&](const auto& values) { rows.insert(rows.end(), values.begin(), values.end()); });
  }
  return rows;
}

Sampler::Sampler(const Solution& solution, std::span<const CellPoint> points, Use use)
    : solution_(solution), points_(points.begin(), points.end()), use_(use) {
  find_points();
}

void Sampler::find_points() {
  const Solver& solver = solution_.solver;
  std::vector<std::size_t> numbers;
  std::vector<CellPoint> own_points;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const std::optional<CellPoint> found = solver.find(points_[i]);
    if (!found) continue;
    numbers.push_back(i);
    own_points.push_back(*found);
  }
  numbers_ = solution_.ranks.all_gather(std::as_bytes(std::span(numbers)));
  if (use_ == Use::Often) {
    together(solution_.ranks, [&] { own_rows_ = solver.evaluator_at(own_points); });
  } else {
    own_rows_ = [&solver, own = std::move(own_points)] { return solver.evaluate(own); };
  }
  mesh_version_ = solver.census().version;
}

std::vector<double> Sampler::rows() {
  if (mesh_version_ != solution_.solver.census().version) find_points();
  Communicator& ranks = solution_.ranks;
  std::vector<double> own_rows;
  together(ranks, [&] { own_rows = own_rows_(); });
  if (ranks.size() == 1) return own_rows;
  const auto all_rows = ranks.all_gather(std::as_bytes(std::span(own_rows)));
  const std::size_t width = solution_.columns.size();
  const std::size_t row_bytes = width * sizeof(double);
  std::vector<double> rows(points_.size() * width);
  for (int rank = 0; rank < ranks.size(); ++rank) {
    for (std::size_t i = 0; i * row_bytes < all_rows[rank].size(); ++i) {
      std::size_t number = 0;
      std::memcpy(&number, &numbers_[rank][i * sizeof number], sizeof number);
      std::memcpy(&rows[number * width], &all_rows[rank][i * row_bytes], row_bytes);
    }
  }
  return rows;
}

int node_count(Shape shape, int order) {
  int count = 1;
  for (int axis = 1; axis <= dimension(shape); ++axis) {
    count = is_tensor(shape) ? count * (order + 1) : count * (order + axis) / axis;
  }
  return count;
}

}  // namespace dgcc::runtime

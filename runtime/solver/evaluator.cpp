#include "runtime/solver/evaluator.h"

#include <algorithm>

#include "runtime/solver/conversions.h"
#include "runtime/solver/geometry.h"

namespace dgcc::runtime {
namespace {

/// Points go to the device in parts of about this many, so that output needs little memory.
constexpr std::size_t points_at_once = 1 << 12;

int evaluated_columns(const SolverParts& parts, bool with_exact) {
  const int solution = parts.components() + static_cast<int>(parts.law.output_columns.size());
  return parts.mesh->dim + (with_exact ? 2 : 1) * solution + 1;
}

}  // namespace

EvaluationSpace::EvaluationSpace(const SolverParts& parts) : on_host(parts.plan.precision, 0) {
  int row = 0;
  for (const ElementPlan& element : parts.plan.elements) {
    const kernels::Sizes& sizes = element.sizes;
    const int copies = parts.law.output_reads_gradient ? 1 + sizes.dim : 1;
    row = std::max(row, copies * (sizes.geometry_nodes + sizes.nodes) + sizes.corners);
  }
  // Scattered points need the most: each has a row of weights, and results for a whole block.
  const int results = evaluated_columns(parts, parts.law.has_exact) * parts.plan.lanes;
  parts.device->require_memory(points_at_once / 2 * (row + results) * parts.plan.scalar_bytes());
}

int Evaluator::columns() const { return evaluated_columns(layout_.parts, with_exact_); }

Evaluator::Table Evaluator::table(int element, std::span<const Point> points) const {
  const SolverParts& parts = layout_.parts;
  const Element& reference = parts.plan.elements[element].element;
  Matrix rows =
      side_by_side({position_weights(reference.kind, points), reference.basis.values(points),
                    corner_weights(reference.kind.shape, points)});
  if (parts.law.output_reads_gradient)
    rows = side_by_side({rows, gradient_slopes(reference, points)});
  return {element, rows.rows,
          Scalars::from(parts.plan.precision, rows.entries).upload(*parts.device)};
}

const Scalars& Evaluator::run(const Table& table, const std::vector<unsigned>& pairs) const {
  const SolverParts& parts = layout_.parts;
  const std::size_t count = pairs.size() / 2 * columns() * parts.plan.lanes;
  const DeviceArray list = DeviceArray::copy_of(*parts.device, pairs);
  DeviceArray& out = space_.on_device;
  const std::size_t bytes = count * parts.plan.scalar_bytes();
  if (out.bytes() < bytes) out = DeviceArray(*parts.device, bytes);
  Arguments arguments = spatial_.arguments(state_, t_ / parts.units.time);
  arguments.items = static_cast<int>(pairs.size() / 2);
  arguments.with_exact = with_exact_ ? 1 : 0;
  arguments.list = list.address();
  arguments.weights = table.weights.address();
  arguments.next.out = out.address();
  arguments.kept.out = space_.statistics;
  spatial_.launcher().run(BlockKernel::Evaluate, table.element, arguments);
  space_.on_host.download(*parts.device, out.address(), count);
  return space_.on_host;
}

void Evaluator::copy_lane(const Scalars& results, std::size_t pair, int lane, double* to) const {
  const int width = columns();
  for (int column = 0; column < width; ++column) {
    to[column] = results[(pair * width + column) * layout_.parts.plan.lanes + lane];
  }
  convert_for_the_user(layout_.parts.units, layout_.parts.mesh->dim, {to, to + width});
}

void Evaluator::fill(const Table& table, std::span<const std::int32_t> cells,
                     std::span<double* const> rows) const {
  const int width = columns();
  for (std::size_t next = 0; next < cells.size();) {
    const std::size_t first = next;
    std::vector<unsigned> pairs;
    std::vector<std::size_t> first_pair;
    for (int last_block = -1; next < cells.size(); ++next) {
      const int block = layout_.place(cells[next]).block;
      if (block != last_block) {
        if (pairs.size() / 2 * layout_.parts.plan.lanes >= points_at_once) break;
        for (int point = 0; point < table.points; ++point) {
          pairs.push_back(block);
          pairs.push_back(point);
        }
      }
      last_block = block;
      first_pair.push_back(pairs.size() / 2 - table.points);
    }
    const Scalars& results = run(table, pairs);
    for (std::size_t i = first; i < next; ++i) {
      const int lane = layout_.place(cells[i]).lane;
      for (int point = 0; point < table.points; ++point) {
        copy_lane(results, first_pair[i - first] + point, lane, rows[i] + point * width);
      }
    }
  }
}

std::vector<double> Evaluator::at(std::span<const std::int32_t> cells,
                                  std::span<const Point> points) const {
  const std::size_t per_cell = points.size() * columns();
  std::vector<double> values(cells.size() * per_cell);
  for (int element = 0; element < static_cast<int>(layout_.ranges.size()); ++element) {
    std::vector<std::int32_t> chosen;
    std::vector<double*> rows;
    for (std::size_t i = 0; i < cells.size() && per_cell > 0; ++i) {
      if (layout_.place(cells[i]).element != element) continue;
      chosen.push_back(cells[i]);
      rows.push_back(&values[i * per_cell]);
    }
    if (!chosen.empty()) fill(table(element, points), chosen, rows);
  }
  return values;
}

void Evaluator::for_each_part(std::span<const CellPoint> points,
                              const std::function<void(ScatteredPart)>& visit) const {
  const std::size_t part = points_at_once / 2;  // Each point has a table row, and fills a block.
  for (std::size_t first = 0; first < points.size(); first += part) {
    for (int element = 0; element < static_cast<int>(layout_.ranges.size()); ++element) {
      ScatteredPart chosen;
      std::vector<Point> references;
      for (std::size_t i = first; i < std::min(first + part, points.size()); ++i) {
        const CellLayout::Place place = layout_.place(points[i].cell);
        if (place.element != element) continue;
        chosen.pairs.push_back(place.block);
        chosen.pairs.push_back(static_cast<unsigned>(references.size()));
        chosen.rows.push_back(i);
        chosen.lanes.push_back(place.lane);
        references.push_back(points[i].reference);
      }
      if (references.empty()) continue;
      chosen.table = table(element, references);
      visit(std::move(chosen));
    }
  }
}

void Evaluator::fill(const ScatteredPart& part, std::span<double> values) const {
  const int width = columns();
  const Scalars& results = run(part.table, part.pairs);
  for (std::size_t k = 0; k < part.rows.size(); ++k) {
    copy_lane(results, k, part.lanes[k], &values[part.rows[k] * width]);
  }
}

std::vector<double> Evaluator::at(std::span<const CellPoint> points) const {
  std::vector<double> values(points.size() * columns());
  for_each_part(points, [&](const ScatteredPart& part) { fill(part, values); });
  return values;
}

}  // namespace dgcc::runtime

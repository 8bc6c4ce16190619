#include "runtime/solver/nodal_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/solver/failures.h"
#include "runtime/solver/geometry.h"

namespace dgcc::runtime {
namespace {

std::size_t owned_values(const CellLayout& layout) {
  std::size_t count = 0;
  for (const int cell : layout.owned) {
    count += layout.parts.plan.elements[layout.place(cell).element].sizes.field_entries();
  }
  return count;
}

void require_finite(const SolverParts& parts, std::span<const double> state,
                    const Point& position) {
  for (std::size_t c = 0; c < state.size(); ++c) {
    if (std::isfinite(state[c])) continue;
    throw InputError(fmt::format("the given state's {} is {} at {}; give a finite value everywhere",
                                 parts.law.state_columns[c], state[c],
                                 describe_position(position, parts.mesh->dim)));
  }
}

}  // namespace

std::vector<double> download_field(const CellLayout& layout, DeviceAddress field) {
  const KernelPlan& plan = layout.parts.plan;
  const Scalars stored =
      Scalars::download(*layout.parts.device, plan.precision, field, layout.values);
  std::vector<double> values(owned_values(layout));
  std::span<double> rest = values;
  for (const int cell : layout.owned) {
    const CellLayout::Place place = layout.place(cell);
    const int entries = plan.elements[place.element].sizes.field_entries();
    stored.get_every(plan.lanes, place.value, rest.first(entries));
    rest = rest.subspan(entries);
  }
  const Units& units = layout.parts.units;
  for (std::size_t i = 0; !units.are_the_users() && i < values.size(); ++i)
    values[i] *= units.of_component(i);
  return values;
}

void upload_field(const CellLayout& layout, std::span<const double> values, DeviceAddress field) {
  if (values.size() != owned_values(layout)) {
    throw UsageError(fmt::format("the state has {} nodal values, but {} were given",
                                 owned_values(layout), values.size()));
  }
  const KernelPlan& plan = layout.parts.plan;
  Scalars stored(plan.precision, layout.values);
  std::vector<double> converted;
  if (const Units& units = layout.parts.units; !units.are_the_users()) {
    for (std::size_t i = 0; i < values.size(); ++i)
      converted.push_back(values[i] / units.of_component(i));
    values = converted;
  }
  for (const int cell : layout.owned) {
    const CellLayout::Place place = layout.place(cell);
    const int entries = plan.elements[place.element].sizes.field_entries();
    const int first_slot = layout.slot_of_cell[cell] - place.lane;
    for (int lane = place.lane; lane < plan.lanes && layout.cell_in_slot[first_slot + lane] == cell;
         ++lane) {
      stored.set_every(plan.lanes, place.value - place.lane + lane, values.first(entries));
    }
    values = values.subspan(entries);
  }
  if (layout.values > 0) {
    layout.parts.device->upload(field, stored.bytes().data(), stored.bytes().size());
  }
}

std::vector<double> largest_magnitudes(const SolverParts& parts, std::span<const double> values) {
  std::vector<double> sizes(parts.components());
  for (std::size_t i = 0; i < values.size(); ++i) {
    double& size = sizes[i % sizes.size()];
    size = std::max(size, std::abs(values[i]));
  }
  parts.communicator->maximum(sizes);
  return sizes;
}

Rule projection_rule(const Element& element) {
  // An even count of points halves a cell exactly, for a jump in its middle.
  const int dim = dimension(element.kind.shape);
  const int points = dim == 1 ? 32 : (element.order + (dim == 2 ? 5 : 3)) / 2 * 2;
  const int degree = 2 * points - (is_tensor(element.kind.shape) ? 1 : 2);
  // Beyond the tables, a tetrahedron's rule has many points at the least degree that serves.
  const bool is_ample = element.kind.shape == Shape::Tet && element.order > 4;
  return symmetric_quadrature(element.kind.shape, is_ample ? 2 * element.order + 1 : degree);
}

Rule initial_rule(const ElementPlan& plan) {
  return plan.sizes.has_floor ? plan.element.volume : projection_rule(plan.element);
}

Matrix locating_weights(const LawSummary& law, const Element& element,
                        std::span<const Point> points) {
  std::vector<Matrix> columns{position_weights(element.kind, points)};
  if (!law.medium.coefficients.empty()) columns.push_back(element.basis.values(points));
  return side_by_side(columns);
}

void project_initial(const CellLayout& layout, const SpatialOperator& spatial,
                     DeviceAddress field) {
  const SolverParts& parts = layout.parts;
  for (std::size_t index = 0; index < parts.plan.elements.size(); ++index) {
    const Element& element = parts.plan.elements[index].element;
    const Rule rule = initial_rule(parts.plan.elements[index]);
    const Matrix rows = side_by_side({locating_weights(parts.law, element, rule.points),
                                      transpose(element.basis.projection(rule))});
    const DeviceArray weights =
        Scalars::from(parts.plan.precision, rows.entries).upload(*parts.device);
    Arguments arguments = spatial.arguments(0, 0);
    arguments.items = rule.size();
    arguments.weights = weights.address();
    arguments.next.out = field;
    spatial.launcher().run(BlockKernel::Project, static_cast<int>(index), arguments);
    parts.device->wait();
  }
}

std::vector<double> project_function(const CellLayout& layout, const StateFunction& state) {
  const SolverParts& parts = layout.parts;
  std::vector<Matrix> projections;
  std::vector<std::vector<CellMap>> maps;
  for (const ElementPlan& plan : parts.plan.elements) {
    const Rule rule = projection_rule(plan.element);
    projections.push_back(plan.element.basis.projection(rule));
    maps.push_back(maps_at(plan.element.kind, rule.points));
  }
  std::vector<double> values;
  std::vector<double> here(parts.components());
  for (const int cell : layout.owned) {
    const int index = layout.place(cell).element;
    Matrix samples(0, parts.components());
    for (const CellMap& map : maps[index]) {
      const Point position = map(*parts.mesh, cell).position;
      state(position, here);
      require_finite(parts, here, position);
      samples.entries.insert(samples.entries.end(), here.begin(), here.end());
      ++samples.rows;
    }
    const Matrix nodes = projections[index] * samples;
    values.insert(values.end(), nodes.entries.begin(), nodes.entries.end());
  }
  return values;
}

}  // namespace dgcc::runtime

#include "api/rescaling.h"

#include <algorithm>
#include <memory>

#include "runtime/element/quadrature.h"
#include "runtime/mesh/locator.h"
#include "runtime/solver/geometry.h"

namespace dgcc::api {

dsl::Domain domain_of(const dsl::Lowered& program, const runtime::Mesh& mesh) {
  constexpr std::size_t points = 512;
  const runtime::Box box = runtime::node_bounds(mesh.points);
  dsl::Domain domain{.low = box.low, .high = box.high, .end = program.settings.end.value_or(0)};
  const std::size_t cells = std::min(points, mesh.cells.size());
  for (std::size_t n = 0; n < cells; ++n) {
    const auto cell = static_cast<std::int32_t>(n * mesh.cells.size() / cells);
    const runtime::Rule rule = runtime::quadrature(mesh.cells[cell].shape, cells < 64 ? 7 : 1);
    for (const runtime::Point& point : rule.points) {
      domain.points.push_back(runtime::position_of(mesh, {cell, point}));
    }
  }
  return domain;
}

Rescaling::Rescaling(const dsl::Lowered& program, const runtime::Mesh& mesh)
    : domain_(domain_of(program, mesh)) {
  const dsl::ChosenUnits chosen = dsl::choose_units(program.law, domain_);
  leaders_ = chosen.magnitudes.leaders;
  law_ = dsl::rescale(program.law, chosen.units, chosen.magnitudes).law;
}

std::vector<double> Rescaling::field_units(const dsl::Lowered& program) const {
  if (program.law.medium.coefficients.empty()) return {};
  return dsl::choose_units(program.law, domain_).units.fields;
}

runtime::UnitChoice Rescaling::unit_choice(const dsl::Lowered& program) const {
  dsl::Domain domain = domain_;
  domain.end = program.settings.end.value_or(0);
  return [law = std::make_shared<const dsl::Law>(program.law), domain = std::move(domain),
          leaders = leaders_](std::span<const double> sizes) {
    const dsl::ChosenUnits chosen = dsl::choose_units(*law, domain, sizes, leaders);
    const dsl::Rescaled rescaled = dsl::rescale(*law, chosen.units, chosen.magnitudes);
    return runtime::Units{.origin = chosen.units.origin,
                          .length = chosen.units.length,
                          .time = chosen.units.time,
                          .state = chosen.units.state,
                          .outputs = rescaled.output_units,
                          .sensors = rescaled.sensor_units,
                          .readings = rescaled.reading_units,
                          .statistics = rescaled.statistic_units,
                          .params = rescaled.law.param_values,
                          .largest = chosen.largest};
  };
}

}  // namespace dgcc::api

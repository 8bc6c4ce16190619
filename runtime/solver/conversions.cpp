#include "runtime/solver/conversions.h"

#include <algorithm>

namespace dgcc::runtime {
namespace {

template <class Operation>
void combine_with(std::vector<double>& values, const std::vector<double>& units, Operation op) {
  std::ranges::transform(values, units, values.begin(), op);
}

template <class Operation>
void combine_with(Scales& scales, const Units& units, Operation op) {
  combine_with(scales.sizes, units.state, op);
  combine_with(scales.sensor_highs, units.sensors, op);
  combine_with(scales.sensor_lows, units.sensors, op);
  combine_with(scales.sensor_units, units.sensors, op);
}

}  // namespace

std::shared_ptr<const Mesh> mesh_for_kernels(const SolverParts& parts) {
  if (parts.units.are_the_users()) return parts.mesh;
  auto mesh = std::make_shared<Mesh>(*parts.mesh);
  for (Point& point : mesh->points) {
    for (int axis = 0; axis < mesh->dim; ++axis) {
      point[axis] = (point[axis] - parts.units.origin[axis]) / parts.units.length;
    }
  }
  return mesh;
}

Scales for_kernels(const Units& units, Scales scales) {
  combine_with(scales, units, std::divides());
  return scales;
}

Readings for_the_user(const Units& units, Readings readings) {
  readings.spectral_radius /= units.time;
  readings.diffusive_radius /= units.time;
  readings.viscosity *= units.viscosity();
  readings.speed *= units.speed();
  combine_with(readings.errors, units.state, std::multiplies());
  combine_with(readings.carried, units.state, std::multiplies());
  combine_with(readings.boundary_jumps, units.sensors, std::multiplies());
  combine_with(readings.scales, units, std::multiplies());
  return readings;
}

void convert_for_the_user(const Units& units, int dim, std::span<double> row) {
  if (units.are_the_users()) return;
  auto next = row.begin();
  const auto convert_solution = [&] {
    for (const double unit : units.state) *next++ *= unit;
    for (const double unit : units.outputs) *next++ *= unit;
  };
  for (int axis = 0; axis < dim; ++axis, ++next) *next = units.origin[axis] + units.length * *next;
  convert_solution();
  *next++ *= units.viscosity();
  if (next != row.end()) convert_solution();
}

}  // namespace dgcc::runtime

#include "data/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "data/data_file.h"
#include "data/digest.h"
#include "data/formats.h"

namespace dgcc::data {
namespace {

std::string position_text(const std::array<double, 3>& position, int dim) {
  return fmt::format("({:.9g})", fmt::join(position.begin(), position.begin() + dim, ", "));
}

/// The second point is not read where it has no weight, as it may not exist or have no data.
template <class Value>
double between(double weight, Value value) {
  if (weight == 0) return value(0);
  if (weight == 1) return value(1);
  const double first = value(0);
  return first + weight * (value(1) - first);
}

}  // namespace

Grid::Grid(GridRequest request, Lattice lattice)
    : request_(std::move(request)), lattice_(std::move(lattice)) {
  const auto& [x, y, z] = lattice_.axes;
  digest_ = digest_of({x.points, y.points, z.points, lattice_.values});
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& points = lattice_.axes[axis].points;
    if (points.size() < 2) continue;
    per_spacing_[axis] = static_cast<double>(points.size() - 1) / (points.back() - points.front());
  }
}

Grid::Station Grid::locate(int axis, const std::array<double, 3>& position) const {
  const Axis& line = lattice_.axes[axis];
  const std::vector<double>& points = line.points;
  if (points.empty()) return {};
  const double s = position[axis];
  if (!(s >= line.reach[0] && s <= line.reach[1])) refuse_outside(axis, position);
  if (s <= points.front()) return {};
  if (s >= points.back()) return {points.size() - 1, 0};
  // Right at once where the spacing is even.
  const double guess = (s - points.front()) * per_spacing_[axis];
  std::size_t index =
      guess < static_cast<double>(points.size() - 2) ? std::size_t(guess) : points.size() - 2;
  if (s < points[index] || s >= points[index + 1]) {
    index = std::ranges::upper_bound(points, s) - points.begin() - 1;
  }
  return {index, (s - points[index]) / (points[index + 1] - points[index])};
}

double Grid::blend(const Stations& stations) const {
  const std::size_t row = lattice_.axes[0].size();
  const std::size_t layer = row * lattice_.axes[1].size();
  const double* corner =
      &lattice_.values[stations[0].index + row * stations[1].index + layer * stations[2].index];
  return between(stations[2].weight, [&](int k) {
    return between(stations[1].weight, [&](int j) {
      return between(stations[0].weight, [&](int i) { return corner[i + row * j + layer * k]; });
    });
  });
}

double Grid::at(const std::array<double, 3>& position) const {
  Stations stations{locate(0, position), locate(1, position), locate(2, position)};
  double value = blend(stations);
  if (!std::isnan(value)) return value;
  // A mesh that ends where the data end is off by round-off.
  constexpr double no_weight = 1e-6;
  for (Station& station : stations) {
    const double nearest = std::round(station.weight);
    if (std::abs(station.weight - nearest) < no_weight) station.weight = nearest;
  }
  value = blend(stations);
  if (!std::isnan(value)) return value;
  throw InputError(request_.place,
                   fmt::format("'{}' has no data at {}, which is in the mesh; fill in the points "
                               "around it, or keep the mesh off them",
                               request_.file.string(), position_text(position, request_.dim)));
}

void Grid::refuse_outside(int axis, const std::array<double, 3>& position) const {
  const auto [low, high] = lattice_.axes[axis].whole;
  const std::string point = position_text(position, request_.dim);
  if (position[axis] >= low && position[axis] <= high) {
    throw InputError(request_.place,
                     fmt::format("the point {} is outside the mesh, and '{}' is read only under "
                                 "the mesh; use a point within it",
                                 point, request_.file.string()));
  }
  throw InputError(request_.place,
                   fmt::format("the mesh has the point {}, but '{}' covers only {} from {:.9g} to "
                               "{:.9g}; use a grid that covers the mesh, in the same coordinates "
                               "and units",
                               point, request_.file.string(), axis_letters[axis], low, high));
}

std::shared_ptr<const Grid> read_grid(const GridRequest& request) {
  return std::make_shared<const Grid>(request, read_for_call(request.place, [&] {
                                        if (is_netcdf(request.file, request.place))
                                          return read_netcdf(request);
                                        std::optional<Lattice> raster = read_raster(request);
                                        return raster ? *std::move(raster)
                                                      : read_lattice_table(request);
                                      }));
}

}  // namespace dgcc::data

#include "data/lattice.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>

#include "data/grid.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

constexpr std::pair<std::string_view, int> names_of_axes[] = {
    {"x", 0}, {"lon", 0}, {"long", 0},     {"longitude", 0}, {"easting", 0},
    {"y", 1}, {"lat", 1}, {"latitude", 1}, {"northing", 1},  {"z", 2}};

}  // namespace

void Lattice::make_room(const GridRequest& request) {
  double count = 1;
  for (const Axis& axis : axes) count *= static_cast<double>(axis.size());
  const double bytes = count * sizeof(double);
  const auto memory = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  try {
    if (bytes > memory / 2) throw std::bad_alloc();
    values.assign(static_cast<std::size_t>(count), std::numeric_limits<double>::quiet_NaN());
  } catch (const std::bad_alloc&) {
    throw InputError(request.place,
                     fmt::format("the {:.3g} points of '{}' under the mesh need {:.3g} GB, which "
                                 "is too much for this machine; use a coarser grid",
                                 count, request.file.string(), bytes / 1e9));
  }
}

Axis clip_axis(const std::vector<double>& all, int axis, const GridRequest& request,
               std::optional<double> lone_spacing) {
  if (all.size() == 1 && (axis >= request.dim || !lone_spacing)) return {};
  if (axis >= request.dim) {
    throw InputError(
        request.place,
        fmt::format("'{}' has {} points along {}, but the mesh is in {}D; use a file "
                    "that has only the mesh's axes",
                    request.file.string(), all.size(), axis_letters[axis], request.dim));
  }
  const std::ptrdiff_t count = std::ssize(all);
  // One more point on each side allows for round-off, and for cells that bulge.
  const std::ptrdiff_t first = std::max<std::ptrdiff_t>(
      std::ranges::upper_bound(all, request.low[axis]) - all.begin() - 2, 0);
  const std::ptrdiff_t last =
      std::min(std::ranges::lower_bound(all, request.high[axis]) - all.begin() + 1, count - 1);
  Axis clipped{.points = {all.begin() + first, all.begin() + last + 1},
               .first = static_cast<std::size_t>(first),
               .whole = {all.front(), all.back()},
               .reach = {all[first], all[last]}};
  constexpr double spacings_outside = 1 + 1e-6;
  if (first == 0) {
    clipped.reach[0] -= spacings_outside * (count > 1 ? all[1] - all[0] : *lone_spacing);
  }
  if (last == count - 1) {
    clipped.reach[1] += spacings_outside * (count > 1 ? all[last] - all[last - 1] : *lone_spacing);
  }
  return clipped;
}

std::optional<int> axis_named(std::string_view name) {
  for (const auto& [known, axis] : names_of_axes) {
    if (ascii_lower(name) == known) return axis;
  }
  return std::nullopt;
}

std::vector<std::string> axis_names() {
  std::vector<std::string> names;
  for (const auto& entry : names_of_axes) names.emplace_back(entry.first);
  return names;
}

}  // namespace dgcc::data

// Finds a NetCDF file's values and their coordinates, by their names and by the CF conventions.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "data/data_file.h"
#include "data/formats.h"
#include "data/netcdf_file.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

using Variable = NetcdfFile::Variable;
using Dimension = NetcdfFile::Dimension;

std::optional<int> axis_of(const NetcdfFile& file, const Variable& coordinates) {
  if (const auto axis = axis_named(file.text(coordinates, "axis"))) return axis;
  if (const auto axis = axis_named(coordinates.name)) return axis;
  const std::string standard = file.text(coordinates, "standard_name");
  const std::string units = ascii_lower(file.text(coordinates, "units"));
  if (standard == "projection_x_coordinate" || units == "degrees_east") return 0;
  if (standard == "projection_y_coordinate" || units == "degrees_north") return 1;
  return axis_named(standard);
}

/// The variable of the dimension's name, or else one along it that names an axis.
const Variable* coordinates_of(const NetcdfFile& file, const Dimension& dimension) {
  const Variable* found = nullptr;
  for (const Variable& variable : file.variables()) {
    if (variable.dimensions != std::vector{dimension}) continue;
    if (variable.name == dimension.name) return &variable;
    const std::optional<int> axis = axis_of(file, variable);
    if (axis && (!found || *axis < *axis_of(file, *found))) found = &variable;
  }
  return found;
}

const Variable& choose_variable(const NetcdfFile& file, const GridRequest& request) {
  const std::vector<Variable>& all = file.variables();
  std::vector<std::string> names;
  for (const Variable& variable : all) names.push_back(variable.name);
  if (!request.name.empty()) {
    return all[find_named(names, request.name, "variable", request.file, request.place)];
  }
  // Those that vary along the most coordinates, which leaves out bounds and remarks.
  std::vector<const Variable*> fitting;
  std::ptrdiff_t most = 1;
  for (const Variable& variable : all) {
    const std::ptrdiff_t axes =
        std::ranges::count_if(variable.dimensions, [&](const Dimension& each) {
          const Variable* coordinates = coordinates_of(file, each);
          return each.length > 1 && coordinates && coordinates != &variable;
        });
    if (axes > most) fitting.clear();
    most = std::max(most, axes);
    if (axes == most) fitting.push_back(&variable);
  }
  if (fitting.size() == 1) return *fitting.front();
  if (fitting.empty()) {
    file.refuse(
        fmt::format("has no values along coordinates; give each dimension a variable of its "
                    "name, such as x or lon, that lists them{}",
                    names.empty() ? "" : "; it has " + quoted_list(names)));
  }
  names.clear();
  for (const Variable* variable : fitting) names.push_back(variable->name);
  file.refuse(fmt::format("has the variables {}; name one, as in grid(\"{}\", \"{}\")",
                          quoted_list(names), request.file.filename().string(), names.front()));
}

/// How a dimension of the variable lies in the lattice.
struct Course {
  int axis = -1;  ///< None for a dimension of one entry.
  bool falls = false;
  std::size_t start = 0, count = 1;  ///< What is kept, in the file's order.
  std::ptrdiff_t stride = 0;         ///< In the lattice's values.
};

Course lay_out(const NetcdfFile& file, const Variable& variable, const Dimension& dimension,
               const GridRequest& request, Lattice& lattice) {
  constexpr std::size_t most_coordinates = 1 << 28;
  if (dimension.length == 1) return {};
  if (dimension.length == 0 || dimension.length > most_coordinates) {
    file.refuse(fmt::format("has {} entries along '{}'; a grid has from 1 to {}", dimension.length,
                            dimension.name, most_coordinates));
  }
  const Variable* coordinates = coordinates_of(file, dimension);
  const std::optional<int> axis = coordinates ? axis_of(file, *coordinates) : std::nullopt;
  if (!axis || !lattice.axes[*axis].points.empty()) {
    file.refuse(
        fmt::format("has {} entries of '{}' along '{}', which is {}; keep one entry, or list "
                    "its coordinates in a variable named x, y, z, lon or lat",
                    dimension.length, variable.name, dimension.name,
                    axis ? "an axis that it has already" : "no known axis"));
  }
  std::vector<double> points = file.read(*coordinates, {0}, {dimension.length});
  const bool falls = points.back() < points.front();
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (falls ? points[i] < points[i - 1] : points[i] > points[i - 1]) continue;
    file.refuse(
        fmt::format("has {} and then {} in '{}', at entry {}; coordinates must rise or fall "
                    "throughout, so sort them",
                    points[i - 1], points[i], coordinates->name, i));
  }
  if (falls) std::ranges::reverse(points);
  const Axis& kept = lattice.axes[*axis] = clip_axis(points, *axis, request);
  return {*axis, falls, falls ? points.size() - kept.first - kept.size() : kept.first, kept.size()};
}

/// Copies a block of the file, from its dimension `level` on.
void scatter(const double*& from, double* to, const std::vector<Course>& courses,
             std::size_t level) {
  const Course& course = courses[level];
  for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(course.count); ++i) {
    if (level + 1 == courses.size()) {
      to[i * course.stride] = *from++;
    } else {
      scatter(from, to + i * course.stride, courses, level + 1);
    }
  }
}

}  // namespace

Lattice read_netcdf(const GridRequest& request) {
  const NetcdfFile file(request.file, request.place);
  const Variable& variable = choose_variable(file, request);
  Lattice lattice;
  std::vector<Course> courses;
  for (const Dimension& dimension : variable.dimensions) {
    courses.push_back(lay_out(file, variable, dimension, request, lattice));
  }
  const auto outer =
      std::ranges::find_if(courses, [](const Course& each) { return each.axis >= 0; });
  if (outer == courses.end()) {
    file.refuse(
        fmt::format("has only one value in '{}'; name a variable that is a grid", variable.name));
  }
  lattice.make_room(request);
  double* origin = lattice.values.data();
  for (Course& course : courses) {
    course.stride = 1;
    for (int axis = 0; axis < course.axis; ++axis) course.stride *= std::ssize(lattice.axes[axis]);
    if (!course.falls) continue;
    origin += course.stride * static_cast<std::ptrdiff_t>(course.count - 1);
    course.stride = -course.stride;
  }

  // Slabs of whole chunks, so that each is decompressed once.
  constexpr std::size_t slab_values = 1 << 20;
  const Course whole = *outer;
  const std::size_t chunk = file.chunk_sizes(variable)[outer - courses.begin()];
  const std::size_t slab =
      chunk * (1 + slab_values / (chunk * lattice.values.size() / whole.count));
  for (const std::size_t end = whole.start + whole.count; outer->start < end;
       outer->start += outer->count) {
    outer->count = std::min(slab - outer->start % slab, end - outer->start);
    std::vector<std::size_t> start, count;
    for (const Course& course : courses) {
      start.push_back(course.start);
      count.push_back(course.count);
    }
    const std::vector<double> values = file.read(variable, start, count);
    const double* from = values.data();
    scatter(from, origin + whole.stride * static_cast<std::ptrdiff_t>(outer->start - whole.start),
            courses, 0);
  }
  return lattice;
}

}  // namespace dgcc::data

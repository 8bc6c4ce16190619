// What the reader of each format makes.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dgcc::data {

struct GridRequest;

/// The stretch of a file's axis that a mesh needs.
struct Axis {
  std::vector<double> points;     ///< Rising. Empty where the values do not vary.
  std::size_t first = 0;          ///< The number of `points[0]` among all, counted upwards.
  std::array<double, 2> whole{};  ///< The lowest and highest of all.
  std::array<double, 2> reach{};  ///< The positions that have a value.

  std::size_t size() const { return points.empty() ? 1 : points.size(); }
  /// Of a point that is counted among all.
  bool keeps(std::size_t number) const { return number - first < size(); }
};

struct Lattice {
  std::array<Axis, 3> axes;
  std::vector<double> values;  ///< x runs fastest. NaN stands for no data.

  /// Sets every value to NaN. Throws InputError if memory cannot hold them.
  void make_room(const GridRequest& request);
};

/// From all the points of an axis, which rise. A lone point counts for `lone_spacing` on each side,
/// or else everywhere. Throws InputError if there are several along an axis that the mesh lacks.
Axis clip_axis(const std::vector<double>& all, int axis, const GridRequest& request,
               std::optional<double> lone_spacing = {});

constexpr std::string_view axis_letters = "xyz";

/// The axis that a name such as `X`, `lon` or `northing` stands for.
std::optional<int> axis_named(std::string_view name);
/// All those names, in lower case.
std::vector<std::string> axis_names();

}  // namespace dgcc::data

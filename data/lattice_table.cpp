// A grid as a table with a row for each point. It is read twice: for the lattice's lines, and then
// for the values under the mesh.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "data/data_file.h"
#include "data/formats.h"
#include "data/number_table.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

struct LatticeColumns {
  std::array<std::optional<std::size_t>, 3> axes;
  std::size_t value = 0;
};

/// The columns that are named as axes of the mesh. `others` loses them.
std::array<std::optional<std::size_t>, 3> take_named_axes(const NumberTable& table,
                                                          const GridRequest& request,
                                                          std::vector<std::size_t>& others) {
  std::array<std::optional<std::size_t>, 3> axes;
  for (int axis = 0; axis < request.dim; ++axis) {
    std::vector<std::size_t> named;
    for (const std::size_t column : others) {
      if (axis_named(heading_name(table.headings()[column])) == axis) named.push_back(column);
    }
    if (named.size() > 1) {
      throw InputError(
          request.place,
          fmt::format("in '{}', both '{}' and '{}' may be {}; rename the one that is not",
                      request.file.string(), table.headings()[named[0]], table.headings()[named[1]],
                      axis_letters[axis]));
    }
    if (named.empty()) continue;
    axes[axis] = named[0];
    std::erase(others, named[0]);
  }
  return axes;
}

LatticeColumns choose_columns(const NumberTable& table, const GridRequest& request) {
  const std::vector<std::string>& headings = table.headings();
  const std::string file = request.file.string();
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    // Among named columns, one without a name numbers the rows.
    const bool is_unnamed = table.has_headings() && headings[column].empty();
    if (!table.is_label(column) && !table.is_empty(column) && !is_unnamed) others.push_back(column);
  }
  std::optional<std::size_t> value;
  if (!request.name.empty()) {
    value = find_named(headings, request.name, "column", request.file, request.place);
    std::erase(others, *value);
  }
  LatticeColumns columns{take_named_axes(table, request, others)};
  auto& axes = columns.axes;
  if (!value && others.empty()) {
    const auto last = std::find_if(axes.rbegin(), axes.rend(), [](auto axis) { return axis; });
    if (last != axes.rend()) value = std::exchange(*last, std::nullopt);
  }
  if (std::ranges::count(axes, std::optional<std::size_t>()) == 3) {
    if (!value && !others.empty()) {
      value = others.back();
      others.pop_back();
    }
    // Unknown names over as many columns as the mesh has axes are those axes, or a title.
    const auto names_axis = [&](std::size_t at) {
      return axis_named(heading_name(headings[at])).has_value();
    };
    if (others.empty() || std::ssize(others) > request.dim ||
        std::ranges::any_of(others, names_axis) ||
        (table.has_headings() && std::ssize(others) < request.dim)) {
      throw InputError(
          request.place,
          fmt::format("no row of '{}' names the columns of a point in {}D; start the "
                      "table with a row such as '{},value'",
                      file, request.dim, std::string_view("x,y,z").substr(0, 2 * request.dim - 1)));
    }
    std::ranges::copy(others, axes.begin());
  }
  if (!value && others.size() > 1) {
    std::vector<std::string> names;
    for (const std::size_t column : others) names.push_back(headings[column]);
    throw InputError(
        request.place,
        fmt::format("'{}' has the columns {}; name one, as in grid(\"{}\", \"{}\")", file,
                    quoted_list(names), request.file.filename().string(), names.back()));
  }
  columns.value = value ? *value : others.front();
  return columns;
}

/// The lines of a lattice along one axis.
struct LatticeLines {
  std::vector<double> points;
  std::vector<double> tops;  ///< The highest coordinate that is printed for each.
};

/// Joins the rising `coordinates` that are closer than `tolerance` times the widest gap.
LatticeLines join_lines(const std::vector<double>& coordinates, double tolerance) {
  double widest = 0;
  for (std::size_t i = 1; i < coordinates.size(); ++i) {
    widest = std::max(widest, coordinates[i] - coordinates[i - 1]);
  }
  LatticeLines lines;
  for (std::size_t begin = 0, end = 1; begin < coordinates.size(); begin = end++) {
    while (end < coordinates.size() && coordinates[end] - coordinates[begin] < tolerance * widest)
      ++end;
    lines.points.push_back(std::midpoint(coordinates[begin], coordinates[end - 1]));
    lines.tops.push_back(coordinates[end - 1]);
  }
  return lines;
}

class LatticeTable {
 public:
  explicit LatticeTable(const GridRequest& request)
      : request_(request),
        table_(request.file, expected_names(request)),
        columns_(choose_columns(table_, request)) {}

  Lattice read() && {
    find_lines();
    for (int axis = 0; axis < 3; ++axis) {
      if (columns_.axes[axis]) lattice_.axes[axis] = clip_axis(lines_[axis].points, axis, request_);
    }
    lattice_.make_room(request_);
    std::vector<bool> is_given(lattice_.values.size());
    table_.for_each_row([&](const TableRow& row) {
      const std::optional<std::size_t> index = index_of(row);
      if (!index) return;
      if (is_given[*index]) refuse_repeat(row, *index);
      is_given[*index] = true;
      const std::string_view cell = row.cell(columns_.value);
      const bool may_be_missing =
          cell.empty() || !std::isdigit(static_cast<unsigned char>(cell.back()));
      if (may_be_missing && is_missing_value(cell)) return;
      lattice_.values[*index] = table_.number(row, columns_.value);
    });
    const auto hole = std::find(is_given.begin(), is_given.end(), false);
    if (hole != is_given.end()) {
      refuse(
          fmt::format("no row has the point {}, which the lattice of the others needs; add it, "
                      "with 'nan' if it has no data, or correct a mistyped coordinate",
                      point_text(hole - is_given.begin())));
    }
    return std::move(lattice_);
  }

 private:
  static std::vector<std::string> expected_names(const GridRequest& request) {
    std::vector<std::string> names = axis_names();
    if (!request.name.empty()) names.push_back(request.name);
    return names;
  }

  /// Nothing if it is that of the last row that was asked, which saves most of the parsing.
  std::optional<double> new_coordinate(const TableRow& row, int axis) {
    const std::size_t column = *columns_.axes[axis];
    if (!last_cells_[axis].empty() && row.cell(column) == last_cells_[axis]) return std::nullopt;
    last_cells_[axis] = row.cell(column);
    return table_.number(row, column) + 0.0;
  }

  void find_lines() {
    std::array<std::unordered_set<double>, 3> seen;
    double rows = 0;
    table_.for_each_row([&](const TableRow& row) {
      ++rows;
      for (int axis = 0; axis < 3; ++axis) {
        if (!columns_.axes[axis]) continue;
        if (const std::optional<double> value = new_coordinate(row, axis))
          seen[axis].insert(*value);
      }
    });
    last_cells_ = {};
    std::array<std::vector<double>, 3> coordinates;
    for (int axis = 0; axis < 3; ++axis) {
      coordinates[axis].assign(seen[axis].begin(), seen[axis].end());
      std::ranges::sort(coordinates[axis]);
    }
    const auto points_with = [&](double tolerance) {
      double points = 1;
      for (int axis = 0; axis < 3; ++axis) {
        lines_[axis] = join_lines(coordinates[axis], tolerance);
        points *= static_cast<double>(std::max<std::size_t>(lines_[axis].points.size(), 1));
      }
      return points;
    };
    if (points_with(0) == 1) refuse("the table has only one point; a grid needs at least two");
    if (points_with(0) <= rows) return;
    // One line may be rounded in several ways. The least joining that fills the lattice is right.
    for (const double tolerance : {1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1}) {
      if (points_with(tolerance) == rows) return;
    }
    if (const double points = points_with(1e-6); points > 4 * rows) {
      refuse(
          fmt::format("the {} rows are not on a lattice, as their coordinates make one of {} "
                      "points; put scattered data on a grid first, and give points without data "
                      "a row with 'nan'",
                      rows, points));
    }
  }

  /// Nothing for a point that is not kept.
  std::optional<std::size_t> index_of(const TableRow& row) {
    std::size_t index = 0;
    for (int axis = 2; axis >= 0; --axis) {
      if (!columns_.axes[axis]) continue;
      const std::vector<double>& tops = lines_[axis].tops;
      std::size_t& line = last_lines_[axis];
      if (const std::optional<double> value = new_coordinate(row, axis)) {
        const bool is_next = line + 1 < tops.size() && tops[line + 1] == *value;
        line = is_next ? line + 1 : std::ranges::lower_bound(tops, *value) - tops.begin();
      }
      const Axis& kept = lattice_.axes[axis];
      if (!kept.keeps(line)) return std::nullopt;
      index = index * kept.size() + line - kept.first;
    }
    return index;
  }

  std::string point_text(std::size_t index) const {
    std::vector<std::string> parts;
    for (int axis = 0; axis < 3; ++axis) {
      const Axis& kept = lattice_.axes[axis];
      if (!kept.points.empty()) {
        parts.push_back(
            fmt::format("{} = {}", axis_letters[axis], kept.points[index % kept.size()]));
      }
      index /= kept.size();
    }
    return join(parts);
  }

  [[noreturn]] void refuse_repeat(const TableRow& row, std::size_t index) const {
    table_.fail(row, fmt::format("an earlier row has the point {} too; keep one row for each point "
                                 "of the mesh's {}D space",
                                 point_text(index), request_.dim));
  }

  [[noreturn]] void refuse(const std::string& message) const {
    throw InputError(Place{.file = request_.file.string()}, message);
  }

  const GridRequest& request_;
  NumberTable table_;
  LatticeColumns columns_;
  std::array<LatticeLines, 3> lines_;
  Lattice lattice_;
  std::array<std::string, 3> last_cells_;
  std::array<std::size_t, 3> last_lines_{};
};

}  // namespace

Lattice read_lattice_table(const GridRequest& request) { return LatticeTable(request).read(); }

}  // namespace dgcc::data

#include "runtime/output/vtu.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <utility>

#include "runtime/output/own_files.h"
#include "runtime/output/vtk_cells.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

// The cells' arrays are described first in a file, and those of `point_arrays` follow.
// An adapting mesh's levels come last.
enum ArrayNumber { Connectivity, Offsets, Types, Positions };

/// ParaView takes only arrays of three components for vectors.
int components(const FieldColumns& field) { return field.is_vector ? 3 : field.count; }

std::vector<FieldColumns> point_arrays(const Columns& columns) {
  std::vector<FieldColumns> arrays = {{"Points", 0, columns.dim, true}};
  arrays.insert(arrays.end(), columns.fields.begin(), columns.fields.end());
  arrays.push_back({"nu", columns.nu()});
  return arrays;
}

int levels_array(const Columns& columns) {
  return Positions + static_cast<int>(point_arrays(columns).size());
}

/// A curved cell's geometry may be of a higher degree than the solution.
int lagrange_order(const Solver& solver) {
  int order = solver.order();
  for (const Cell& cell : solver.coarse_mesh().cells)
    order = std::max<int>(order, cell.geometry_order);
  return order;
}

/// meshio reads no version after 1.0. VTK takes that to have the older order of a hex's nodes.
std::string open_file(const char* type, std::uint32_t stamp) {
  const char* byte_order = std::endian::native == std::endian::little ? "Little" : "Big";
  return fmt::format(
      "{}<VTKFile type=\"{}\" version=\"1.0\" byte_order=\"{}Endian\" header_type=\"UInt64\""
      " compressor=\"vtkZLibDataCompressor\">\n",
      xml_prologue(stamp), type, byte_order);
}

/// What `dgcc plot` cannot tell from VTK's own attributes. Other readers pass over these.
std::string describe_columns(const Columns& columns, const FieldColumns& field) {
  const auto first = columns.names.begin() + field.first;
  const bool is_plotted = std::ranges::any_of(
      columns.plotted, [&](int index) { return columns.fields[index].first == field.first; });
  return fmt::format(R"( columns="{}" plotted="{:d}")", join({first, first + field.count}, " "),
                     is_plotted);
}

/// The `Points` and `PointData` elements: with offsets for a piece, or without for an index.
/// The fields' names need no escaping, being the language's.
std::string describe_points(const Columns& columns, std::span<const std::size_t> offsets) {
  const char* prefix = offsets.empty() ? "P" : "";
  const std::vector<FieldColumns> arrays = point_arrays(columns);
  const auto describe = [&](std::size_t i) {
    const std::string place =
        offsets.empty() ? "" : fmt::format(R"( format="appended" offset="{}")", offsets[i]);
    return fmt::format(
        "<{}DataArray type=\"Float64\" Name=\"{}\" NumberOfComponents=\"{}\"{}{}/>\n", prefix,
        arrays[i].name, components(arrays[i]), place, describe_columns(columns, arrays[i]));
  };
  std::string text =
      fmt::format("<{0}Points>\n{1}</{0}Points>\n<{0}PointData>\n", prefix, describe(0));
  for (std::size_t i = 1; i < arrays.size(); ++i) text += describe(i);
  return text + fmt::format("</{}PointData>\n", prefix);
}

/// The `CellData` element of an adapting mesh, with an offset or without, as for the points.
std::string describe_levels(const Columns& columns, std::optional<std::size_t> offset) {
  std::string name = "level";
  // The program's own names keep their meaning.
  while (std::ranges::count(columns.fields, name, &FieldColumns::name) > 0) name += '_';
  return fmt::format(
      "<{0}CellData>\n<{0}DataArray type=\"UInt8\" Name=\"{1}\"{2}/>\n</{0}CellData>\n",
      offset ? "" : "P", name,
      offset ? fmt::format(R"( format="appended" offset="{}")", *offset) : "");
}

/// In the file's order of cells.
std::vector<std::uint8_t> levels_by_shape(const Solver& solver,
                                          const std::vector<ShapeCells>& groups) {
  const std::vector<std::uint8_t> levels = solver.levels();
  std::vector<std::uint8_t> sorted;
  for (const ShapeCells& group : groups) {
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (solver.mesh().cells[solver.owned_cells()[i]].shape == group.shape)
        sorted.push_back(levels[i]);
    }
  }
  return sorted;
}

std::string describe_cells(std::span<const std::size_t> offsets) {
  return fmt::format(R"(<Cells>
<DataArray type="Int64" Name="connectivity" format="appended" offset="{}"/>
<DataArray type="Int64" Name="offsets" format="appended" offset="{}"/>
<DataArray type="UInt8" Name="types" format="appended" offset="{}"/>
</Cells>
)",
                     offsets[Connectivity], offsets[Offsets], offsets[Types]);
}

void add_cells(VtkArrays& arrays, Shape shape, std::int64_t first_point, std::size_t cells,
               std::size_t points_per_cell) {
  std::vector<std::int64_t> numbers(cells * points_per_cell);
  std::iota(numbers.begin(), numbers.end(), first_point);
  arrays.add(Connectivity, numbers);
  numbers.resize(cells);
  for (std::size_t i = 0; i < cells; ++i) numbers[i] = first_point + (i + 1) * points_per_cell;
  arrays.add(Offsets, numbers);
  arrays.add(Types, std::vector(cells, vtk_lagrange_type(shape)));
}

std::vector<double> pick(const FieldColumns& field, std::span<const double> rows, int width) {
  const std::size_t count = rows.size() / width;
  const int stride = components(field);
  std::vector<double> values(count * stride);
  for (std::size_t row = 0; row < count; ++row) {
    for (int i = 0; i < field.count; ++i) {
      values[row * stride + i] = rows[row * width + field.first + i];
    }
  }
  return values;
}

}  // namespace

std::string xml_prologue(std::uint32_t stamp) {
  return fmt::format("<?xml version=\"1.0\"?>\n<!-- {}: {:08x} -->\n", written_by, stamp);
}

VtuFile::VtuFile(std::filesystem::path path, const Solution& solution, std::size_t room)
    : path_(std::move(path)),
      columns_(solution.columns),
      t_(solution.solver.progress().t),
      cells_(solution.solver.owned_cells().size()),
      has_levels_(solution.solver.adapts()),
      arrays_(path_.string() + ".blocks", levels_array(columns_) + (has_levels_ ? 1 : 0)) {
  const int order = lagrange_order(solution.solver);
  const std::vector<ShapeCells> groups = cells_by_shape(solution.solver);
  if (has_levels_) arrays_.add(levels_array(columns_), levels_by_shape(solution.solver, groups));
  for (const ShapeCells& group : groups) {
    const std::vector<Point> nodes = vtk_lagrange_nodes(group.shape, order);
    for_each_batch(solution.solver, group.cells, nodes, Exact::Omitted,
                   [&](std::vector<double> rows) {
                     waiting_bytes_ += rows.size() * sizeof(double);
                     waiting_.push_back({group.shape, nodes.size(), std::move(rows)});
                     while (waiting_bytes_ > room) compress_oldest();
                   });
  }
}

void VtuFile::compress_oldest() {
  const auto& [shape, points_per_cell, rows] = waiting_.front();
  const std::vector<FieldColumns> fields = point_arrays(columns_);
  const std::size_t points = rows.size() / columns_.size();
  add_cells(arrays_, shape, points_, points / points_per_cell, points_per_cell);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    arrays_.add(Positions + i, pick(fields[i], rows, columns_.size()));
  }
  points_ += points;
  waiting_bytes_ -= rows.size() * sizeof(double);
  waiting_.pop_front();
}

std::uint32_t VtuFile::finish() {
  while (!waiting_.empty()) compress_oldest();
  const std::vector<std::size_t> offsets = arrays_.finish();

  AtomicFile file(path_);
  file.append(open_file("UnstructuredGrid", arrays_.checksum()));
  file.append(fmt::format(R"(<UnstructuredGrid>
<FieldData>
<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">{}</DataArray>
</FieldData>
<Piece NumberOfPoints="{}" NumberOfCells="{}">
{}{}{}</Piece>
</UnstructuredGrid>
<AppendedData encoding="raw">
_)",
                          t_, points_, cells_, describe_cells(offsets),
                          describe_points(columns_, std::span(offsets).subspan(Positions)),
                          has_levels_ ? describe_levels(columns_, offsets.back()) : ""));
  arrays_.copy_to(file);
  file.append("\n</AppendedData>\n</VTKFile>\n");
  file.publish();
  return arrays_.checksum();
}

void write_pvtu(const std::filesystem::path& path, const Solution& solution,
                std::span<const std::string> pieces, std::uint32_t stamp) {
  std::string text = open_file("PUnstructuredGrid", stamp);
  text += "<PUnstructuredGrid GhostLevel=\"0\">\n" + describe_points(solution.columns, {});
  if (solution.solver.adapts()) text += describe_levels(solution.columns, std::nullopt);
  for (const std::string& piece : pieces) text += fmt::format("<Piece Source=\"{}\"/>\n", piece);
  write_file(path, text + "</PUnstructuredGrid>\n</VTKFile>\n");
}

}  // namespace dgcc::runtime

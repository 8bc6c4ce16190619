#include "runtime/output/picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/output/atomic_file.h"
#include "runtime/output/gather.h"
#include "runtime/output/plot/figure.h"
#include "runtime/output/raster.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

constexpr std::size_t max_field_panels = 11;
constexpr std::size_t curve_points = 1500;
constexpr const char* viscosity_name = "viscosity nu";

std::string title(const Solver& solver) {
  const std::int64_t count = solver.census().cells;
  return fmt::format("t = {:.6g},  order {},  {} element{}", solver.progress().t, solver.order(),
                     count, count == 1 ? "" : "s");
}

/// This rank's evaluated rows along a 1D mesh. Cells that are finer than the picture are thinned
/// out. Under `adapt`, the ranks before this one have `cells_before`.
std::vector<double> curve_rows(const Solver& solver, std::size_t cells_before) {
  const std::span<const std::int32_t> owned = solver.owned_cells();
  const std::vector<std::uint8_t> levels = solver.levels();
  const auto count = static_cast<std::size_t>(solver.census().cells);
  const auto cells_across = [&](int level) { return solver.coarse_mesh().cells.size() << level; };
  std::map<int, std::vector<std::int32_t>> by_level;
  for (std::size_t i = 0; i < owned.size(); ++i) {
    const std::size_t number = solver.adapts() ? cells_before + i : owned[i];
    const std::size_t stride = 1 + std::min(count, cells_across(levels[i])) / (4 * curve_points);
    if (number % stride == 0 || number + 1 == count) by_level[levels[i]].push_back(owned[i]);
  }
  std::vector<double> rows;
  for (const auto& [level, cells] : by_level) {
    const auto steps = std::max<std::size_t>(curve_points / cells_across(level), solver.order());
    std::vector<Point> points;
    for (std::size_t i = 0; i <= steps; ++i) {
      // Just inside the cell, so that sorting by position keeps each cell's points together.
      points.push_back({std::lerp(1e-3, 1 - 1e-3, 1.0 * i / steps)});
    }
    for_each_batch(solver, cells, points, Exact::Included,
                   [&](auto values) { rows.insert(rows.end(), values.begin(), values.end()); });
  }
  return rows;
}

CurveFigure curve_figure(const Solution& solution, const std::vector<std::vector<double>>& parts) {
  const Columns& columns = solution.columns;
  const std::size_t width = solution.solver.evaluated_columns();
  std::vector<const double*> rows;
  for (const auto& part : parts) {
    for (std::size_t first = 0; first < part.size(); first += width) rows.push_back(&part[first]);
  }
  std::ranges::sort(rows, {}, [](const double* row) { return row[0]; });
  const auto curve = [&](int column, const std::string& label, const Stroke& stroke) {
    Curve result{.label = label, .stroke = stroke};
    for (const double* row : rows) result.points.push_back({row[0], row[column]});
    return result;
  };

  CurveFigure figure{.title = title(solution.solver), .x_name = "x"};
  for (const int index : columns.plotted) {
    const FieldColumns& field = columns.fields[index];
    for (int column = field.first; column < field.first + field.count; ++column) {
      CurvePanel panel{field.count == 1 ? field.name : columns.names[column]};
      panel.curves.push_back(
          curve(column, columns.has_exact ? "computed" : "", {series_color(0), 3}));
      if (columns.has_exact) {
        panel.curves.push_back(curve(columns.exact(column), "exact", {0x000000, 1.8, true}));
      }
      if (figure.panels.size() < max_field_panels) figure.panels.push_back(std::move(panel));
    }
  }
  figure.panels.push_back({viscosity_name, {curve(columns.nu(), "", {series_color(1), 3})}});
  return figure;
}

std::vector<Layer> map_layers(const Columns& columns) {
  const auto magnitude = [](const FieldColumns& field, const std::string& text) {
    return field.count == 1 ? text : "|" + text + "|";
  };
  std::vector<Layer> layers;
  for (const int index : columns.plotted) {
    if (layers.size() >= max_field_panels) break;
    const FieldColumns& field = columns.fields[index];
    const std::string name = magnitude(field, field.name);
    layers.push_back(layer(name, field.first, field.count));
    if (columns.has_exact && layers.size() == 1) {
      const int exact = columns.exact(field.first);
      layers.push_back(layer("exact " + name, exact, field.count));
      layers.push_back(layer("error of " + field.name, field.first, field.count, exact));
    }
  }
  layers.push_back(layer(viscosity_name, columns.nu(), 1));
  return layers;
}

MapFigure map_figure(const Solution& solution) {
  const SolverValues values(solution.solver);
  const std::vector<Layer> layers = map_layers(solution.columns);
  Viewport viewport{node_bounds(solution.solver.coarse_mesh().points)};
  if (solution.columns.dim == 3) {
    viewport.slice = choose_slice(values, solution.ranks, viewport.box, layers.front().value);
  }
  MapFigure figure;
  together(solution.ranks, [&] { figure = rasterize(values, layers, viewport); });
  for (MapPanel& panel : figure.panels) solution.ranks.maximum(panel.values);
  return figure;
}

}  // namespace

void write_picture(const std::filesystem::path& path, const Solution& solution) {
  if (solution.columns.dim == 1) {
    std::vector<double> rows;
    const RankRange own =
        ranges_of(solution.ranks, solution.solver.owned_cells().size())[solution.ranks.rank()];
    together(solution.ranks, [&] { rows = curve_rows(solution.solver, own.begin); });
    const auto parts = gather(solution.ranks, std::move(rows));
    on_first_rank(solution.ranks, [&] { write_file(path, draw(curve_figure(solution, parts))); });
  } else {
    MapFigure figure = map_figure(solution);
    figure.title = title(solution.solver) + (figure.title.empty() ? "" : ",  " + figure.title);
    on_first_rank(solution.ranks, [&] { write_file(path, draw(figure)); });
  }
}

}  // namespace dgcc::runtime

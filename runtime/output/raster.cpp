#include "runtime/output/raster.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "runtime/output/subdivision.h"

namespace dgcc::runtime {
namespace {

constexpr double panel_area = 360000;
constexpr double unpainted = -std::numeric_limits<double>::infinity();

/// How positions become pixels.
struct View : Viewport {
  explicit View(const Viewport& viewport) : Viewport(viewport) {
    const auto side = [&](int axis) { return box.high[axis] - box.low[axis]; };
    if (slice) axes = {slice->normal == 0 ? 1 : 0, slice->normal == 2 ? 1 : 2};
    const double aspect = std::clamp(side(axes[0]) / side(axes[1]), 0.2, 7.0);
    width = static_cast<int>(std::sqrt(panel_area * aspect));
    height = static_cast<int>(std::lround(width / aspect));
    pixels_per_length = {pixels_along(width, resolution) / side(axes[0]),
                         pixels_along(height, resolution) / side(axes[1])};
  }

  double x(const double* position) const {
    return (position[axes[0]] - box.low[axes[0]]) * pixels_per_length[0];
  }
  double y(const double* position) const {
    return (box.high[axes[1]] - position[axes[1]]) * pixels_per_length[1];
  }
  double depth(const double* position) const {
    return slice ? position[slice->normal] - slice->plane : 0;
  }

  std::array<int, 2> axes = {0, 1};
  int width = 0;
  int height = 0;
  std::array<double, 2> pixels_per_length{};
};

/// How finely a cell is cut so that it looks smooth; 0 if it is not in view.
int subdivision_steps(const View& view, const CellOutline& cell, int order) {
  if (view.slice && !view.slice->may_cut(cell)) return 0;
  double pixels = 0;
  for (const int i : {0, 1}) {
    const int axis = view.axes[i];
    if (!cell.may_reach(axis, view.box.low[axis], view.box.high[axis])) return 0;
    const double length = cell.box.high[axis] - cell.box.low[axis];
    pixels = std::max(pixels, length * view.pixels_per_length[i]);
  }
  const double most = view.slice ? 2 * order + 4 : 8 * order;
  return static_cast<int>(std::clamp(pixels / (view.slice ? 6 : 2.5), 1.0, most));
}

/// Fills the pixels of triangles. A vertex is its x, its y, its depth and each layer's value.
class Painter {
 public:
  static constexpr int first_value = 3;

  explicit Painter(MapFigure& figure)
      : figure_(figure),
        columns_(figure.pixel_columns()),
        rows_(figure.pixel_rows()),
        width_(first_value + figure.panels.size()),
        cuts_(4 * width_) {}

  void triangle(const double* a, const double* b, const double* c) {
    const double area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (!(std::abs(area) > 0)) return;
    const auto [left, right] = pixel_span(a[0], b[0], c[0], columns_);
    const auto [top, bottom] = pixel_span(a[1], b[1], c[1], rows_);
    for (int row = top; row < bottom; ++row) {
      for (int column = left; column < right; ++column) {
        const double x = column + 0.5 - a[0];
        const double y = row + 0.5 - a[1];
        const double to_b = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / area;
        const double to_c = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / area;
        if (std::min({to_b, to_c, 1 - to_b - to_c}) < -overlap) continue;
        for (std::size_t i = first_value; i < width_; ++i) {
          const double value = a[i] + to_b * (b[i] - a[i]) + to_c * (c[i] - a[i]);
          double& pixel = figure_.panels[i - first_value].values[row * columns_ + column];
          // The larger value wins on an edge, so the order of cells and ranks does not matter.
          if (value > pixel) pixel = value;
        }
      }
    }
  }

  void slice(std::array<const double*, 4> corners) {
    const auto is_behind = [](const double* corner) { return corner[2] < 0; };
    const auto behind = std::partition(corners.begin(), corners.end(), is_behind) - corners.begin();
    int count = 0;
    for (int from = 0; from < behind; ++from) {
      for (auto to = behind; to < 4; ++to) cut_edge(corners[from], corners[to], count++);
    }
    for (int first = 0; first + 2 < count; ++first)
      triangle(cut(first), cut(first + 1), cut(first + 2));
  }

  void mesh_edge(const double* a, const double* b) {
    figure_.mesh.push_back({{{a[0], a[1]}, {b[0], b[1]}}});
  }

  /// Adds the line in which the slice meets a triangle of a cell's face.
  void mesh_face(std::array<const double*, 3> corners) {
    int count = 0;
    for (int i = 0; i < 3; ++i) {
      const double* a = corners[i];
      const double* b = corners[(i + 1) % 3];
      if ((a[2] < 0) != (b[2] < 0)) cut_edge(a, b, count++);
    }
    if (count == 2) mesh_edge(cut(0), cut(1));
  }

 private:
  /// Closes the cracks between curved cells that are cut unlike.
  static constexpr double overlap = 1e-2;

  /// The pixels whose centres lie between the least and the largest of three coordinates.
  static std::pair<int, int> pixel_span(double a, double b, double c, int size) {
    const auto edge = [&](double at) { return static_cast<int>(std::clamp(at, 0.0, 1.0 * size)); };
    return {edge(std::min({a, b, c}) + 0.49), edge(std::max({a, b, c}) + 0.51)};
  }
  double* cut(int index) { return &cuts_[index * width_]; }
  void cut_edge(const double* a, const double* b, int index) {
    const double share = a[2] / (a[2] - b[2]);
    for (std::size_t i = 0; i < width_; ++i) cut(index)[i] = a[i] + share * (b[i] - a[i]);
  }

  MapFigure& figure_;
  int columns_;
  int rows_;
  std::size_t width_;
  std::vector<double> cuts_;
};

void paint(const CellGroup& group, const std::vector<Layer>& layers, const View& view,
           Painter& painter) {
  const Subdivision pieces = subdivide(group.shape, group.fineness);
  std::vector<std::array<int, 3>> surface;
  if (view.with_mesh) surface = surface_of(group.shape, pieces);
  const std::size_t width = Painter::first_value + layers.size();
  std::vector<double> vertices(pieces.points.size() * width);
  const auto vertex = [&](std::size_t index) { return &vertices[index * width]; };
  group.evaluate(pieces.points, [&](std::span<const double> rows) {
    const std::size_t row_width = rows.size() / pieces.points.size();
    for (std::size_t point = 0; point < pieces.points.size(); ++point) {
      const double* row = &rows[point * row_width];
      double* out = vertex(point);
      for (const double place : {view.x(row), view.y(row), view.depth(row)}) *out++ = place;
      for (const Layer& layer : layers) *out++ = layer.value(row);
    }
    if (view.slice) {
      for (const auto [a, b, c, d] : pieces.simplices) {
        painter.slice({vertex(a), vertex(b), vertex(c), vertex(d)});
      }
      for (const auto [a, b, c] : surface) painter.mesh_face({vertex(a), vertex(b), vertex(c)});
    } else {
      for (const auto& corners : pieces.simplices) {
        painter.triangle(vertex(corners[0]), vertex(corners[1]), vertex(corners[2]));
      }
      for (const auto& ends : surface) painter.mesh_edge(vertex(ends[0]), vertex(ends[1]));
    }
  });
}

MapFigure blank_figure(const View& view, const std::vector<Layer>& layers) {
  constexpr const char* names[] = {"x", "y", "z"};
  MapFigure figure{.width = view.width, .height = view.height, .resolution = view.resolution};
  if (view.slice) {
    figure.title =
        fmt::format("slice at {} = {:.4g}", names[view.slice->normal], view.slice->place);
  }
  for (const int i : {0, 1}) {
    figure.axis_names[i] = names[view.axes[i]];
    figure.extents[i] = {view.box.low[view.axes[i]], view.box.high[view.axes[i]]};
  }
  const int pixels = figure.pixel_columns() * figure.pixel_rows();
  for (const Layer& layer : layers) {
    figure.panels.push_back({layer.name, std::vector(pixels, unpainted)});
  }
  return figure;
}

}  // namespace

Layer layer(std::string name, int first, int count, int subtracted) {
  return {std::move(name), [=](const double* row) {
            const auto entry = [&](int i) {
              return row[first + i] - (subtracted < 0 ? 0 : row[subtracted + i]);
            };
            if (count == 1) return entry(0);
            double square = 0;
            for (int i = 0; i < count; ++i) square += entry(i) * entry(i);
            return std::sqrt(square);
          }};
}

MapFigure rasterize(const CellValues& values, const std::vector<Layer>& layers,
                    const Viewport& viewport) {
  const View view(viewport);
  MapFigure figure = blank_figure(view, layers);
  Painter painter(figure);
  values.for_each_group(
      [&](const CellOutline& cell) { return subdivision_steps(view, cell, values.order()); },
      [&](const CellGroup& group) { paint(group, layers, view, painter); });
  return figure;
}

CurveFigure trace_curves(const CellValues& values, const std::vector<Layer>& layers,
                         const Viewport& viewport) {
  const double left = viewport.box.low[0];
  const double right = viewport.box.high[0];
  const double most = 400 * viewport.resolution;
  const auto fineness = [&](const CellOutline& cell) {
    if (!cell.may_reach(0, left, right)) return 0;
    const double share = std::min((cell.box.high[0] - cell.box.low[0]) / (right - left), 10.0);
    return std::max(static_cast<int>(most * share), values.order());
  };
  std::vector<std::vector<double>> cells;  // Each has [point][x, and then the layers].
  values.for_each_group(fineness, [&](const CellGroup& group) {
    const std::vector<Point> points = subdivide(group.shape, group.fineness).points;
    group.evaluate(points, [&](std::span<const double> rows) {
      std::vector<double>& cell = cells.emplace_back();
      for (std::size_t first = 0; first < rows.size(); first += rows.size() / points.size()) {
        cell.push_back(rows[first]);
        for (const Layer& layer : layers) cell.push_back(layer.value(&rows[first]));
      }
    });
  });
  std::ranges::sort(cells, {}, [](const std::vector<double>& cell) { return cell[0]; });

  CurveFigure figure{.x_name = "x", .x_limits = {left, right}, .resolution = viewport.resolution};
  for (const Layer& layer : layers) {
    Curve curve{.stroke = {series_color(0), 3}};
    for (const std::vector<double>& cell : cells) {
      for (std::size_t first = 0; first < cell.size(); first += 1 + layers.size()) {
        curve.points.push_back({cell[first], cell[first + 1 + figure.panels.size()]});
      }
    }
    figure.panels.push_back({layer.name, {std::move(curve)}});
  }
  if (!viewport.with_mesh) return figure;
  for (const std::vector<double>& cell : cells) figure.mesh.push_back(cell[0]);
  return figure;
}

}  // namespace dgcc::runtime

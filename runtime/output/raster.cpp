#include "runtime/output/raster.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "runtime/mesh/locator.h"
#include "runtime/output/slice.h"
#include "runtime/output/subdivision.h"
#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

constexpr double panel_pixels = 360000;
constexpr double unpainted = -std::numeric_limits<double>::infinity();

/// How positions become pixels.
struct View {
  View(const Mesh& mesh, const std::optional<Slice>& cut)
      : box(node_bounds(mesh.points)), slice(cut) {
    const auto side = [&](int axis) { return box.high[axis] - box.low[axis]; };
    if (slice) axes = {slice->normal == 0 ? 1 : 0, slice->normal == 2 ? 1 : 2};
    const double aspect = std::clamp(side(axes[0]) / side(axes[1]), 0.2, 7.0);
    width = static_cast<int>(std::sqrt(panel_pixels * aspect));
    height = static_cast<int>(std::lround(width / aspect));
    pixels_per_length = {width / side(axes[0]), height / side(axes[1])};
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

  Box box;
  std::optional<Slice> slice;
  std::array<int, 2> axes = {0, 1};
  int width = 0;
  int height = 0;
  std::array<double, 2> pixels_per_length{};
};

/// How finely a cell is cut so that it looks smooth; 0 if it is not in view.
int subdivision_steps(const View& view, const Mesh& mesh, int cell, int order) {
  if (view.slice && !view.slice->may_cut(mesh, cell)) return 0;
  Extent x, y;
  for (const std::int32_t node : mesh.nodes(cell)) {
    x.include(view.x(mesh.points[node].data()));
    y.include(view.y(mesh.points[node].data()));
  }
  const double pixels = std::max(x.high - x.low, y.high - y.low);
  const int most = view.slice ? 2 * order + 4 : 8 * order;
  return std::clamp(static_cast<int>(pixels / (view.slice ? 6 : 2.5)), 1, most);
}

/// Fills the pixels of triangles. A vertex is its x, its y, its depth and each layer's value.
class Painter {
 public:
  static constexpr int first_value = 3;

  explicit Painter(MapFigure& figure)
      : figure_(figure), width_(first_value + figure.panels.size()), cuts_(4 * width_) {}

  void triangle(const double* a, const double* b, const double* c) {
    const double area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (!(std::abs(area) > 0)) return;
    const auto [left, right] = pixel_span(a[0], b[0], c[0], figure_.width);
    const auto [top, bottom] = pixel_span(a[1], b[1], c[1], figure_.height);
    for (int row = top; row < bottom; ++row) {
      for (int column = left; column < right; ++column) {
        const double x = column + 0.5 - a[0];
        const double y = row + 0.5 - a[1];
        const double to_b = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / area;
        const double to_c = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / area;
        if (std::min({to_b, to_c, 1 - to_b - to_c}) < -overlap) continue;
        for (std::size_t i = first_value; i < width_; ++i) {
          const double value = a[i] + to_b * (b[i] - a[i]) + to_c * (c[i] - a[i]);
          double& pixel = figure_.panels[i - first_value].values[row * figure_.width + column];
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
      for (auto to = behind; to < 4; ++to, ++count) {
        const double* a = corners[from];
        const double* b = corners[to];
        const double share = a[2] / (a[2] - b[2]);
        for (std::size_t i = 0; i < width_; ++i) cut(count)[i] = a[i] + share * (b[i] - a[i]);
      }
    }
    for (int first = 0; first + 2 < count; ++first)
      triangle(cut(first), cut(first + 1), cut(first + 2));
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

  MapFigure& figure_;
  std::size_t width_;
  std::vector<double> cuts_;
};

void paint(const Solver& solver, const std::vector<Layer>& layers, const View& view,
           std::span<const std::int32_t> cells, const Subdivision& pieces, Painter& painter) {
  const std::size_t row_width = solver.evaluated_columns();
  const std::size_t width = Painter::first_value + layers.size();
  std::vector<double> vertices(pieces.points.size() * width);
  const auto vertex = [&](std::size_t index) { return &vertices[index * width]; };
  for_each_batch(solver, cells, pieces.points, Exact::Included, [&](std::span<const double> rows) {
    for (const double* row = rows.data(); row != rows.data() + rows.size();) {
      for (std::size_t point = 0; point < pieces.points.size(); ++point, row += row_width) {
        double* out = vertex(point);
        for (const double place : {view.x(row), view.y(row), view.depth(row)}) *out++ = place;
        for (const Layer& layer : layers) *out++ = layer.value(row);
      }
      for (const auto [a, b, c, d] : pieces.simplices) {
        if (view.slice) {
          painter.slice({vertex(a), vertex(b), vertex(c), vertex(d)});
        } else {
          painter.triangle(vertex(a), vertex(b), vertex(c));
        }
      }
    }
  });
}

MapFigure blank_figure(const View& view, const std::vector<Layer>& layers) {
  constexpr const char* names[] = {"x", "y", "z"};
  MapFigure figure{.width = view.width, .height = view.height};
  if (view.slice) {
    figure.title =
        fmt::format("slice at {} = {:.4g}", names[view.slice->normal], view.slice->place);
  }
  for (const int i : {0, 1}) {
    figure.axis_names[i] = names[view.axes[i]];
    figure.extents[i] = {view.box.low[view.axes[i]], view.box.high[view.axes[i]]};
  }
  for (const Layer& layer : layers) {
    figure.panels.push_back({layer.name, std::vector(view.width * view.height, unpainted)});
  }
  return figure;
}

}  // namespace

MapFigure rasterize(const Solution& solution, const std::vector<Layer>& layers) {
  const Solver& solver = solution.solver;
  std::optional<Slice> slice;
  if (solution.columns.dim == 3) slice = choose_slice(solution, layers.front().value);
  const View view(solver.mesh(), slice);
  MapFigure figure = blank_figure(view, layers);
  together(solution.ranks, [&] {
    std::map<std::pair<Shape, int>, std::vector<std::int32_t>> groups;
    for (const std::int32_t cell : solver.owned_cells()) {
      const int steps = subdivision_steps(view, solver.mesh(), cell, solver.order());
      if (steps > 0) groups[{solver.mesh().cells[cell].shape, steps}].push_back(cell);
    }
    Painter painter(figure);
    for (const auto& [kind, cells] : groups) {
      paint(solver, layers, view, cells, subdivide(kind.first, kind.second), painter);
    }
  });
  for (MapPanel& panel : figure.panels) solution.ranks.maximum(panel.values);
  return figure;
}

}  // namespace dgcc::runtime

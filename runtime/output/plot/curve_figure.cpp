#include <algorithm>
#include <cmath>

#include "runtime/output/plot/axes.h"
#include "runtime/output/plot/figure.h"

namespace dgcc::runtime {
namespace {

constexpr double dot_radius = 6;
constexpr int legend_columns = 5;
constexpr int legend_row_height = 36;

Scale scale_of(const CurvePanel& panel, int axis, bool is_logarithmic) {
  Extent extent;
  for (const Curve& curve : panel.curves) {
    for (const auto& point : curve.points) {
      if (!is_logarithmic || point[axis] > 0) extent.include(point[axis]);
    }
  }
  return is_logarithmic ? Scale::logarithmic(extent) : Scale::linear(extent, axis == 0 ? 0 : 0.05);
}

void draw_curve(Canvas& canvas, const Rectangle& box, const Scale& x, const Scale& y,
                const Curve& curve) {
  std::vector<Pixel> run;
  for (const auto& point : curve.points) {
    const Pixel pixel{box.x + x.fraction(point[0]) * box.width,
                      box.bottom() - y.fraction(point[1]) * box.height};
    if (std::isfinite(pixel.x) && std::isfinite(pixel.y)) {
      run.push_back({pixel.x, std::clamp(pixel.y, box.y, box.bottom())});
      if (curve.has_dots) canvas.dot(run.back(), dot_radius, curve.stroke.color);
    } else {
      canvas.line(run, curve.stroke);
      run.clear();
    }
  }
  canvas.line(run, curve.stroke);
}

std::vector<const Curve*> legend_entries(const CurveFigure& figure) {
  std::vector<const Curve*> entries;
  for (const CurvePanel& panel : figure.panels) {
    for (const Curve& curve : panel.curves) {
      if (!curve.label.empty()) entries.push_back(&curve);
    }
    if (!entries.empty()) break;
  }
  return entries;
}

/// Above the panels, where it can hide no data.
void draw_legend_row(Canvas& canvas, Pixel centre, std::span<const Curve* const> entries) {
  constexpr double sample = 56;
  constexpr double gap = 36;
  constexpr TextStyle style{.anchor = 0};
  const auto width = [&](const Curve* curve) {
    return sample + 12 + canvas.text_width(curve->label, style.size) + gap;
  };
  double x = centre.x + gap / 2;
  for (const Curve* curve : entries) x -= width(curve) / 2;
  for (const Curve* curve : entries) {
    canvas.line({x, centre.y}, {x + sample, centre.y}, curve->stroke);
    if (curve->has_dots) canvas.dot({x + sample / 2, centre.y}, dot_radius, curve->stroke.color);
    canvas.text({x + sample + 12, centre.y}, curve->label, style);
    x += width(curve);
  }
}

}  // namespace

std::string draw(const CurveFigure& figure) {
  const std::vector<const Curve*> legend = legend_entries(figure);
  const int legend_rows = (static_cast<int>(legend.size()) + legend_columns - 1) / legend_columns;
  const int count = static_cast<int>(figure.panels.size());
  const PanelGrid grid{.count = count,
                       .columns = count <= 4 ? std::min(count, 2) : 3,
                       .width = 660,
                       .height = figure.is_logarithmic ? 560 : 400,
                       .room_right = 20,
                       .heading = 76 + legend_rows * legend_row_height};
  Canvas canvas(grid.canvas_width(), grid.canvas_height());
  grid.draw_title(canvas, figure.title);
  for (int row = 0; row < legend_rows; ++row) {
    const auto rest = std::span(legend).subspan(row * legend_columns);
    draw_legend_row(canvas, {grid.canvas_width() / 2.0, 80.0 + row * legend_row_height},
                    rest.first(std::min<std::size_t>(rest.size(), legend_columns)));
  }
  for (int index = 0; index < count; ++index) {
    const CurvePanel& panel = figure.panels[index];
    const Rectangle box = grid.panel(index);
    const Scale x = scale_of(panel, 0, figure.is_logarithmic);
    const Scale y = scale_of(panel, 1, figure.is_logarithmic);
    draw_axis(canvas, box, AxisSide::Bottom, x, figure.x_name, true);
    draw_axis(canvas, box, AxisSide::Left, y, panel.name, true);
    for (const Curve& curve : panel.curves) draw_curve(canvas, box, x, y, curve);
    canvas.outline(box, {});
  }
  return canvas.png();
}

}  // namespace dgcc::runtime

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/output/plot/axes.h"
#include "runtime/output/plot/figure.h"

namespace dgcc::runtime {
namespace {

constexpr double dot_radius = 6;
constexpr int legend_columns = 5;
constexpr int legend_row_height = 36;

Extent extent_along(const CurvePanel& panel, int axis) {
  Extent extent;
  for (const Curve& curve : panel.curves) {
    for (const auto& point : curve.points) extent.include(point[axis]);
  }
  return extent;
}

/// Of the values between two places, with those at which a line crosses them.
Extent extent_within(const CurvePanel& panel, const Limits& window) {
  const double left = window.low.value_or(-HUGE_VAL);
  const double right = window.high.value_or(HUGE_VAL);
  Extent extent;
  for (const Curve& curve : panel.curves) {
    for (std::size_t i = 0; i < curve.points.size(); ++i) {
      const auto [x, y] = curve.points[i];
      if (left <= x && x <= right) extent.include(y);
      if (i == 0 || !curve.has_line) continue;
      const auto [x_before, y_before] = curve.points[i - 1];
      for (const double side : {left, right}) {
        if ((x_before < side) == (x < side)) continue;
        extent.include(std::lerp(y_before, y, (side - x_before) / (x - x_before)));
      }
    }
  }
  return extent;
}

std::array<Scale, 2> scales_of(const CurveFigure& figure, const CurvePanel& panel) {
  const Extent x = extent_along(panel, 0);
  const Extent y = extent_within(panel, figure.x_limits);
  if (figure.is_logarithmic) {
    return {Scale::logarithmic({x.least_positive, x.high}),
            Scale::logarithmic({y.least_positive, y.high})};
  }
  return {Scale::by_rule({.limits = figure.x_limits}, x), Scale::by_rule(panel.rule, y, 0.05)};
}

/// Of the points in each narrow column, those that show: the first, the last and the extremes.
std::vector<Pixel> thinned(std::span<const Pixel> points) {
  constexpr double column_width = 0.25;
  std::vector<Pixel> kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto last = std::find_if(first, points.end(), [&](const Pixel& point) {
      return std::abs(point.x - first->x) > column_width;
    });
    const auto [top, bottom] = std::ranges::minmax_element(first, last, {}, &Pixel::y);
    auto previous = last;
    for (const auto point : {first, std::min(top, bottom), std::max(top, bottom), last - 1}) {
      if (std::exchange(previous, point) != point) kept.push_back(*point);
    }
    first = last;
  }
  return kept;
}

void draw_curve(Canvas& canvas, const Rectangle& box, const Scale& x, const Scale& y,
                const Curve& curve) {
  constexpr double farthest = 500;  // In panels; Cairo's coordinates are not much larger.
  std::vector<std::vector<Pixel>> runs(1);
  std::vector<Pixel> dots;
  for (const auto& point : curve.points) {
    const double right = x.fraction(point[0]);
    const double up = y.fraction(point[1]);
    if (!std::isfinite(right) || !std::isfinite(up)) {
      if (!runs.back().empty()) runs.emplace_back();
      continue;
    }
    runs.back().push_back({box.x + std::clamp(right, -farthest, farthest) * box.width,
                           box.bottom() - std::clamp(up, -farthest, farthest) * box.height});
    const bool is_inside = std::max(std::abs(right - 0.5), std::abs(up - 0.5)) < 0.501;
    if (curve.has_dots && is_inside) dots.push_back(runs.back().back());
  }
  if (curve.has_line) {
    canvas.clipped(box, [&] {
      for (const std::vector<Pixel>& run : runs) canvas.line(thinned(run), curve.stroke);
    });
  }
  for (const Pixel& dot : dots) canvas.dot(dot, dot_radius, curve.stroke.color);
}

void draw_cell_ends(Canvas& canvas, const Rectangle& box, const Scale& x,
                    std::span<const double> ends) {
  std::vector<Segment> lines;
  for (const double end : ends) {
    const double at = box.x + x.fraction(end) * box.width;
    if (box.x < at && at < box.right()) lines.push_back({{{at, box.y}, {at, box.bottom()}}});
  }
  canvas.segments(lines, {0xa0a0a0, 1});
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
  TextStyle style{.anchor = 0};
  double text_width = 0;
  for (const Curve* curve : entries) text_width += canvas.text_width(curve->label, style.size);
  const double room = 2 * centre.x - entries.size() * (sample + 12 + gap);
  style.size *= std::min(1.0, room / text_width);
  const auto width = [&](const Curve* curve) {
    return sample + 12 + canvas.text_width(curve->label, style.size) + gap;
  };
  double x = centre.x + gap / 2;
  for (const Curve* curve : entries) x -= width(curve) / 2;
  for (const Curve* curve : entries) {
    if (curve->has_line) canvas.line({x, centre.y}, {x + sample, centre.y}, curve->stroke);
    if (curve->has_dots) canvas.dot({x + sample / 2, centre.y}, dot_radius, curve->stroke.color);
    canvas.text({x + sample + 12, centre.y}, curve->label, style);
    x += width(curve);
  }
}

}  // namespace

std::vector<Extent> extents_of(const CurveFigure& figure) {
  std::vector<Extent> extents;
  for (const CurvePanel& panel : figure.panels) {
    extents.push_back(extent_within(panel, figure.x_limits));
  }
  return extents;
}

Image render(const CurveFigure& figure) {
  const std::vector<const Curve*> legend = legend_entries(figure);
  const int legend_rows = (static_cast<int>(legend.size()) + legend_columns - 1) / legend_columns;
  const int count = static_cast<int>(figure.panels.size());
  const PanelGrid grid{.count = count,
                       .columns = count <= 4 ? std::min(count, 2) : 3,
                       .width = 660,
                       .height = figure.is_logarithmic ? 560 : 400,
                       .room_right = 20,
                       .heading = 76 + legend_rows * legend_row_height};
  Canvas canvas(grid.canvas_width(), grid.canvas_height(), figure.resolution);
  grid.draw_title(canvas, figure.title);
  for (int row = 0; row < legend_rows; ++row) {
    const auto rest = std::span(legend).subspan(row * legend_columns);
    draw_legend_row(canvas, {grid.canvas_width() / 2.0, 80.0 + row * legend_row_height},
                    rest.first(std::min<std::size_t>(rest.size(), legend_columns)));
  }
  for (int index = 0; index < count; ++index) {
    const CurvePanel& panel = figure.panels[index];
    const Rectangle box = grid.panel(index);
    const auto [x, y] = scales_of(figure, panel);
    draw_axis(canvas, box, AxisSide::Bottom, x, figure.x_name, figure.mesh.empty());
    draw_axis(canvas, box, AxisSide::Left, y, panel.name, true);
    draw_cell_ends(canvas, box, x, figure.mesh);
    for (const Curve& curve : panel.curves) draw_curve(canvas, box, x, y, curve);
    canvas.outline(box, {});
  }
  return canvas.finish();
}

}  // namespace dgcc::runtime

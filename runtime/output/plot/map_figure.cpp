#include <algorithm>
#include <cmath>

#include "runtime/output/plot/axes.h"
#include "runtime/output/plot/figure.h"

namespace dgcc::runtime {
namespace {

constexpr int bar_gap = 24;
constexpr int bar_width = 26;

void draw_values(Canvas& canvas, const Rectangle& box, const MapPanel& panel, const Scale& scale) {
  static const auto palette = [] {
    std::array<Color, 1024> colors{};
    for (std::size_t i = 0; i < colors.size(); ++i)
      colors[i] = map_color(i / (colors.size() - 1.0));
    return colors;
  }();
  std::vector<Color> pixels(panel.values.size(), 0xffffff);
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    if (!std::isfinite(panel.values[i])) continue;
    const double fraction = std::clamp(scale.fraction(panel.values[i]), 0.0, 1.0);
    pixels[i] = palette[static_cast<std::size_t>(fraction * (palette.size() - 1))];
  }
  canvas.image(static_cast<int>(box.x), static_cast<int>(box.y), static_cast<int>(box.width),
               pixels);
  canvas.outline(box, {});
}

void draw_color_bar(Canvas& canvas, const Rectangle& box, const Scale& scale,
                    const std::string& name) {
  const Rectangle bar{box.right() + bar_gap, box.y, bar_width, box.height};
  std::vector<Color> pixels;
  for (int row = 0; row < bar.height; ++row) {
    pixels.insert(pixels.end(), bar_width, map_color(1 - (row + 0.5) / bar.height));
  }
  canvas.image(static_cast<int>(bar.x), static_cast<int>(bar.y), bar_width, pixels);
  canvas.outline(bar, {});
  draw_axis(canvas, bar, AxisSide::Right, scale, name);
}

}  // namespace

std::string draw(const MapFigure& figure) {
  const int count = static_cast<int>(figure.panels.size());
  const bool is_wide = figure.width > 2 * figure.height;
  const int columns = is_wide ? (count + 5) / 6 : count <= 4 ? std::min(count, 2) : 3;
  const PanelGrid grid{.count = count,
                       .columns = columns,
                       .width = figure.width,
                       .height = figure.height,
                       .room_right = bar_gap + bar_width + 125,
                       .heading = 80};
  Canvas canvas(grid.canvas_width(), grid.canvas_height());
  grid.draw_title(canvas, figure.title);
  for (int index = 0; index < count; ++index) {
    const MapPanel& panel = figure.panels[index];
    const Rectangle box = grid.panel(index);
    Extent extent;
    for (const double value : panel.values) extent.include(value);
    const Scale colors = Scale::linear(extent);
    draw_values(canvas, box, panel, colors);
    draw_color_bar(canvas, box, colors, panel.name);
    draw_axis(canvas, box, AxisSide::Bottom, Scale::linear(figure.extents[0]),
              figure.axis_names[0]);
    draw_axis(canvas, box, AxisSide::Left, Scale::linear(figure.extents[1]), figure.axis_names[1]);
  }
  return canvas.png();
}

}  // namespace dgcc::runtime

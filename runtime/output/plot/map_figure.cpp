#include <algorithm>
#include <cmath>

#include "runtime/output/plot/axes.h"
#include "runtime/output/plot/contours.h"
#include "runtime/output/plot/figure.h"

namespace dgcc::runtime {
namespace {

constexpr int bar_gap = 24;
constexpr int bar_width = 26;

constexpr Color white = 0xffffff;

/// The colours of a panel, from the low end of its scale to the high one.
class Palette {
 public:
  Palette(Shading shading, Spacing spacing)
      : shading_(shading),
        spacing_(spacing),
        is_viridis_(shading == Shading::Colors && spacing != Spacing::Diverging) {
    for (std::size_t i = 0; i < colors_.size(); ++i) colors_[i] = color(i / (colors_.size() - 1.0));
  }

  /// What a logarithmic scale cannot place gets the lowest colour.
  Color operator()(double fraction) const {
    return colors_[fraction > 0 ? std::min(fraction, 1.0) * (colors_.size() - 1) : 0];
  }
  /// It differs from every value's colour.
  Color outside() const { return is_viridis_ ? white : 0xc9c5b8; }
  Color mesh() const { return is_viridis_ ? 0xd0d0d0 : 0x909090; }
  Color line() const { return is_viridis_ ? white : 0x000000; }

 private:
  Color color(double fraction) const {
    if (shading_ == Shading::None) return white;
    if (shading_ == Shading::Colors) {
      return is_viridis_ ? map_color(fraction) : diverging_color(fraction);
    }
    // Quirk and Karni's shading, which shows weak waves beside strong ones.
    const double light = spacing_ == Spacing::Logarithmic ? 1 - fraction : std::exp(-15 * fraction);
    return 0x010101 * static_cast<Color>(std::lround(255 * light));
  }

  Shading shading_;
  Spacing spacing_;
  bool is_viridis_;
  std::array<Color, 1024> colors_{};
};

/// With both limits given, the first and the last lie on them, as papers quote contours.
std::vector<double> contour_levels(int count, const Limits& limits, const Scale& scale) {
  const bool reaches_ends = limits.low && limits.high && count > 1;
  std::vector<double> levels;
  for (int i = 0; i < count; ++i) {
    levels.push_back(scale.value(reaches_ends ? i / (count - 1.0) : (i + 0.5) / count));
  }
  return levels;
}

/// Draws one panel of a figure.
struct MapArtist {
  Canvas& canvas;
  const MapFigure& figure;
  const MapPanel& panel;
  Rectangle box;
  Extent extent;
  Scale scale = Scale::by_rule(panel.rule, extent);
  Palette palette{figure.shading, panel.rule.spacing};
  std::vector<double> levels = contour_levels(figure.contours, panel.rule.limits, scale);

  void draw_values() const {
    Image image{figure.pixel_columns(), std::vector(panel.values.size(), palette.outside())};
    for (std::size_t i = 0; i < panel.values.size(); ++i) {
      const double value = panel.values[i];
      if (std::isfinite(value)) image.pixels[i] = palette(scale.fraction(value));
    }
    canvas.image({box.x, box.y}, image);
    draw_lines(figure.mesh, {palette.mesh(), 0.7});
    draw_lines(contour_segments(panel.values, image.width, levels), contour_stroke());
    canvas.outline(box, {});
  }

  Stroke contour_stroke() const { return {palette.line(), 1.2}; }

  void draw_lines(std::vector<Segment> lines, const Stroke& stroke) const {
    if (lines.empty()) return;
    for (Segment& line : lines) {
      for (Pixel& end : line) {
        end = {box.x + end.x / figure.resolution, box.y + end.y / figure.resolution};
      }
    }
    canvas.clipped(box, [&] { canvas.segments(lines, stroke); });
  }

  void draw_color_bar() const {
    const Rectangle bar{box.right() + bar_gap, box.y, bar_width, box.height};
    Image image{pixels_along(bar_width, figure.resolution)};
    for (int row = 0; row < figure.pixel_rows(); ++row) {
      const Color color = palette(1 - (row + 0.5) / figure.pixel_rows());
      image.pixels.insert(image.pixels.end(), image.width, color);
    }
    canvas.image({bar.x, bar.y}, image);
    for (const double level : levels) {
      const double y = bar.bottom() - scale.fraction(level) * bar.height;
      canvas.line({bar.x, y}, {bar.right(), y}, contour_stroke());
    }
    // A point on the bar's end says that values lie beyond it.
    const auto draw_point = [&](double y, double tip, Color color) {
      canvas.polygon(
          std::array<Pixel, 3>{{{bar.x, y}, {bar.x + bar.width / 2, tip}, {bar.right(), y}}},
          color);
    };
    const double slack = 1e-6 * (scale.value(1) - scale.value(0));
    if (extent.high > scale.value(1) + slack) draw_point(bar.y, bar.y - 18, palette(1));
    if (extent.low < scale.value(0) - slack) {
      draw_point(bar.bottom(), bar.bottom() + 18, palette(0));
    }
    canvas.outline(bar, {});
    draw_axis(canvas, bar, AxisSide::Right, scale, panel.name);
  }
};

}  // namespace

std::vector<Extent> extents_of(const MapFigure& figure) {
  std::vector<Extent> extents(figure.panels.size());
  for (std::size_t i = 0; i < extents.size(); ++i) {
    for (const double value : figure.panels[i].values) extents[i].include(value);
  }
  return extents;
}

Image render(const MapFigure& figure) {
  const int count = static_cast<int>(figure.panels.size());
  const bool is_wide = figure.width > 2 * figure.height;
  const int columns = is_wide ? (count + 5) / 6 : count <= 4 ? std::min(count, 2) : 3;
  const PanelGrid grid{.count = count,
                       .columns = columns,
                       .width = figure.width,
                       .height = figure.height,
                       .room_right = bar_gap + bar_width + 125,
                       .heading = 80};
  Canvas canvas(grid.canvas_width(), grid.canvas_height(), figure.resolution);
  grid.draw_title(canvas, figure.title);
  const std::vector<Extent> extents = extents_of(figure);
  for (int index = 0; index < count; ++index) {
    const Rectangle box = grid.panel(index);
    MapArtist artist{canvas, figure, figure.panels[index], box, extents[index]};
    artist.extent.include(artist.panel.rule.shared);
    artist.draw_values();
    if (figure.shading != Shading::None || figure.contours > 0) artist.draw_color_bar();
    draw_axis(canvas, box, AxisSide::Bottom, Scale::linear(figure.extents[0]),
              figure.axis_names[0]);
    draw_axis(canvas, box, AxisSide::Left, Scale::linear(figure.extents[1]), figure.axis_names[1]);
  }
  return canvas.finish();
}

}  // namespace dgcc::runtime

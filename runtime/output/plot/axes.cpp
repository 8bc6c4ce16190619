#include "runtime/output/plot/axes.h"

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

constexpr int room_left = 150;
constexpr int room_below = 100;
constexpr double tick_length = 8;
constexpr double label_size = 24;
constexpr double caption_size = 28;
constexpr Stroke grid_stroke{.color = 0xe4e4e4, .width = 2};

void draw_bottom_axis(Canvas& canvas, const Rectangle& box, const Scale& scale,
                      const std::string& caption, bool with_grid) {
  for (const Tick& tick : scale.ticks(box.width / 90)) {
    const double x = std::round(box.x + scale.fraction(tick.value) * box.width);
    if (with_grid) canvas.line({x, box.y}, {x, box.bottom()}, grid_stroke);
    canvas.line({x, box.bottom()}, {x, box.bottom() + tick_length}, {});
    canvas.text({x, box.bottom() + 27}, tick.label, {label_size});
  }
  canvas.text({box.x + box.width / 2, box.bottom() + 60}, caption, {caption_size});
}

}  // namespace

int PanelGrid::canvas_width() const { return columns * (room_left + width + room_right) + 20; }

int PanelGrid::canvas_height() const {
  return heading + (count + columns - 1) / columns * (height + room_below);
}

Rectangle PanelGrid::panel(int index) const {
  const int x = index % columns * (room_left + width + room_right) + room_left;
  const int y = heading + index / columns * (height + room_below);
  return {1.0 * x, 1.0 * y, 1.0 * width, 1.0 * height};
}

void PanelGrid::draw_title(Canvas& canvas, const std::string& title) const {
  const double room = canvas_width() - 40;
  const double size = caption_size * std::min(1.0, room / canvas.text_width(title, caption_size));
  canvas.text({canvas_width() / 2.0, 36}, title, {size});
}

void draw_axis(Canvas& canvas, const Rectangle& box, AxisSide side, const Scale& scale,
               const std::string& name, bool with_grid) {
  const std::string caption = scale.caption(name);
  if (side == AxisSide::Bottom) return draw_bottom_axis(canvas, box, scale, caption, with_grid);
  const double edge = side == AxisSide::Left ? box.x : box.right();
  const double outwards = side == AxisSide::Left ? -1 : 1;
  double widest = 0;
  for (const Tick& tick : scale.ticks(std::min(box.height / 45, 8.0))) {
    const double y = std::round(box.bottom() - scale.fraction(tick.value) * box.height);
    if (with_grid) canvas.line({box.x, y}, {box.right(), y}, grid_stroke);
    canvas.line({edge, y}, {edge + outwards * tick_length, y}, {});
    canvas.text({edge + outwards * 14, y}, tick.label,
                {label_size, side == AxisSide::Left ? 1.0 : 0.0});
    widest = std::max(widest, canvas.text_width(tick.label, label_size));
  }
  canvas.text({edge + outwards * (widest + 40), box.y + box.height / 2}, caption,
              {.size = caption_size, .upright = true});
}

}  // namespace dgcc::runtime

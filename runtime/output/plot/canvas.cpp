#include "runtime/output/plot/canvas.h"

#include <cairo.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::runtime {

struct Canvas::Cairo {
  Cairo(int columns, int rows)
      : width(columns),
        pixels(static_cast<std::size_t>(columns) * rows, 0xffffff),
        surface(cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(pixels.data()),
                                                    CAIRO_FORMAT_RGB24, columns, rows,
                                                    4 * columns)),
        context(cairo_create(surface)) {}
  ~Cairo() {
    cairo_destroy(context);
    cairo_surface_destroy(surface);
  }

  void set_color(Color color) const {
    const auto channel = [&](int shift) { return (color >> shift & 0xff) / 255.0; };
    cairo_set_source_rgb(context, channel(16), channel(8), channel(0));
  }

  void stroke(const Stroke& style) const {
    const std::array dashes = {4 * style.width, 3 * style.width};
    set_color(style.color);
    cairo_set_line_width(context, style.width);
    cairo_set_dash(context, dashes.data(), style.dashed ? 2 : 0, 0);
    cairo_stroke(context);
  }

  int width;
  std::vector<Color> pixels;
  cairo_surface_t* surface;
  cairo_t* context;
};

int pixels_along(double length, double resolution) {
  return static_cast<int>(std::lround(length * resolution));
}

Canvas::Canvas(int width, int height, double resolution)
    : cairo_(std::make_unique<Cairo>(pixels_along(width, resolution),
                                     pixels_along(height, resolution))),
      resolution_(resolution) {
  cairo_scale(cairo_->context, resolution, resolution);
  cairo_select_font_face(cairo_->context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                         CAIRO_FONT_WEIGHT_NORMAL);
  // Coloured fringes, made for one screen, would show in print.
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(cairo_->context, options);
  cairo_font_options_destroy(options);
  cairo_set_line_join(cairo_->context, CAIRO_LINE_JOIN_BEVEL);
}

Canvas::~Canvas() = default;

void Canvas::line(std::span<const Pixel> points, const Stroke& stroke) {
  for (const Pixel& point : points) cairo_line_to(cairo_->context, point.x, point.y);
  cairo_->stroke(stroke);
}

void Canvas::line(Pixel from, Pixel to, const Stroke& stroke) {
  line(std::array{from, to}, stroke);
}

void Canvas::segments(std::span<const Segment> all, const Stroke& stroke) {
  constexpr std::size_t at_once = 4096;  // Cairo's time grows faster than a path's length.
  for (std::size_t i = 0; i < all.size(); ++i) {
    cairo_move_to(cairo_->context, all[i][0].x, all[i][0].y);
    cairo_line_to(cairo_->context, all[i][1].x, all[i][1].y);
    if ((i + 1) % at_once == 0) cairo_->stroke(stroke);
  }
  cairo_->stroke(stroke);
}

void Canvas::polygon(std::span<const Pixel> corners, Color fill) {
  for (const Pixel& corner : corners) cairo_line_to(cairo_->context, corner.x, corner.y);
  cairo_close_path(cairo_->context);
  cairo_->set_color(fill);
  cairo_fill_preserve(cairo_->context);
  cairo_->stroke({});
}

void Canvas::outline(const Rectangle& box, const Stroke& stroke) {
  cairo_rectangle(cairo_->context, box.x, box.y, box.width, box.height);
  cairo_->stroke(stroke);
}

void Canvas::dot(Pixel centre, double radius, Color color) {
  cairo_->set_color(color);
  cairo_arc(cairo_->context, centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
  cairo_fill(cairo_->context);
}

double Canvas::text_width(const std::string& text, double size) {
  cairo_text_extents_t extents{};
  cairo_set_font_size(cairo_->context, size);
  cairo_text_extents(cairo_->context, text.c_str(), &extents);
  return extents.x_advance;
}

void Canvas::text(Pixel place, const std::string& text, const TextStyle& style) {
  constexpr double digit_middle = 0.36;  // Above the baseline, in font sizes.
  cairo_t* context = cairo_->context;
  const double width = text_width(text, style.size);
  cairo_save(context);
  cairo_translate(context, place.x, place.y);
  if (style.upright) cairo_rotate(context, -std::numbers::pi / 2);
  cairo_move_to(context, -style.anchor * width, digit_middle * style.size);
  cairo_->set_color(0x000000);
  cairo_show_text(context, text.c_str());
  cairo_new_path(context);
  cairo_restore(context);
}

void Canvas::image(Pixel corner, const Image& part) {
  const std::size_t x = pixels_along(corner.x, resolution_);
  const std::size_t y = pixels_along(corner.y, resolution_);
  cairo_surface_flush(cairo_->surface);
  for (std::size_t row = 0; row * part.width < part.pixels.size(); ++row) {
    std::copy_n(&part.pixels[row * part.width], part.width,
                &cairo_->pixels[(y + row) * cairo_->width + x]);
  }
  cairo_surface_mark_dirty(cairo_->surface);
}

void Canvas::clipped(const Rectangle& box, const std::function<void()>& draw) {
  cairo_rectangle(cairo_->context, box.x, box.y, box.width, box.height);
  cairo_clip(cairo_->context);
  draw();
  cairo_reset_clip(cairo_->context);
}

Image Canvas::finish() {
  if (const cairo_status_t status = cairo_status(cairo_->context); status != CAIRO_STATUS_SUCCESS) {
    throw InputError(std::string("cannot draw the picture: ") + cairo_status_to_string(status));
  }
  cairo_surface_finish(cairo_->surface);
  return {cairo_->width, std::move(cairo_->pixels)};
}

}  // namespace dgcc::runtime

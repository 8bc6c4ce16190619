#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace dgcc::runtime {

using Color = std::uint32_t;  ///< 0xRRGGBB.

/// From the upper left corner.
struct Pixel {
  double x = 0;
  double y = 0;
};

using Segment = std::array<Pixel, 2>;

struct Rectangle {
  double x = 0, y = 0, width = 0, height = 0;

  double right() const { return x + width; }
  double bottom() const { return y + height; }
};

struct Stroke {
  Color color = 0x000000;
  double width = 2;
  bool dashed = false;
};

struct TextStyle {
  double size = 24;
  double anchor = 0.5;   ///< Which point of the text is placed: 0 its start, 1 its end.
  bool upright = false;  ///< Reads from the bottom upwards.
};

struct Image {
  int width = 0;
  std::vector<Color> pixels;  ///< Rows, from the top.
};

/// A white picture to draw on with Cairo. A length of 1 on it is `resolution` of its image's
/// pixels.
class Canvas {
 public:
  Canvas(int width, int height, double resolution);
  ~Canvas();

  void line(std::span<const Pixel> points, const Stroke& stroke);
  void line(Pixel from, Pixel to, const Stroke& stroke);
  void segments(std::span<const Segment> all, const Stroke& stroke);
  void polygon(std::span<const Pixel> corners, Color fill);
  void outline(const Rectangle& box, const Stroke& stroke);
  void dot(Pixel centre, double radius, Color color);
  /// Centred on `place` across its direction of reading.
  void text(Pixel place, const std::string& text, const TextStyle& style = {});
  double text_width(const std::string& text, double size);
  /// Copies pixels one to one to a place that lies wholly on the canvas.
  void image(Pixel corner, const Image& part);
  /// Shows only what `draw` puts inside the box.
  void clipped(const Rectangle& box, const std::function<void()>& draw);

  /// The last call.
  Image finish();

 private:
  struct Cairo;
  std::unique_ptr<Cairo> cairo_;
  double resolution_;
};

/// The image's pixels along a length of the canvas.
int pixels_along(double length, double resolution);

}  // namespace dgcc::runtime

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace dgcc::runtime {

using Color = std::uint32_t;  ///< 0xRRGGBB.

/// From the upper left corner.
struct Pixel {
  double x = 0;
  double y = 0;
};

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

/// A white picture to draw on with Cairo.
class Canvas {
 public:
  Canvas(int width, int height);
  ~Canvas();

  void line(std::span<const Pixel> points, const Stroke& stroke);
  void line(Pixel from, Pixel to, const Stroke& stroke);
  void outline(const Rectangle& box, const Stroke& stroke);
  void dot(Pixel centre, double radius, Color color);
  /// Centred on `place` across its direction of reading.
  void text(Pixel place, const std::string& text, const TextStyle& style = {});
  double text_width(const std::string& text, double size);
  /// Rows of pixels, copied one to one to a place that lies wholly on the canvas.
  void image(int x, int y, int width, std::span<const Color> pixels);

  std::string png();

 private:
  struct Cairo;
  std::unique_ptr<Cairo> cairo_;
};

}  // namespace dgcc::runtime

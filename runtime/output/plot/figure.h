// Pictures made of a grid of panels. Nothing here knows what is plotted.
#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "runtime/output/plot/canvas.h"
#include "runtime/output/plot/png.h"
#include "runtime/output/plot/scale.h"

namespace dgcc::runtime {

struct Curve {
  std::string label;  ///< For the legend, which shows those of the first panel that has any.
  Stroke stroke;
  bool has_dots = false;
  bool has_line = true;
  std::vector<std::array<double, 2>> points;  ///< One that cannot be shown breaks the line.
};

struct CurvePanel {
  std::string name;
  std::vector<Curve> curves;
  ScaleRule rule;
};

struct CurveFigure {
  std::string title;
  std::string x_name;
  bool is_logarithmic = false;  ///< On both axes, whatever the panels' rules.
  std::vector<CurvePanel> panels;
  Limits x_limits;
  std::vector<double> mesh;  ///< Where upright lines are drawn.
  double resolution = 1;
};

struct MapPanel {
  std::string name;
  std::vector<double> values;  ///< Rows of pixels, from the top; not finite outside the domain.
  ScaleRule rule;
};

enum class Shading { Colors, Schlieren, None };

struct MapFigure {
  std::string title;
  std::array<std::string, 2> axis_names;
  std::array<Extent, 2> extents;
  int width = 0;  ///< Of a panel, on the canvas.
  int height = 0;
  double resolution = 1;
  std::vector<MapPanel> panels;
  Shading shading = Shading::Colors;
  int contours = 0;
  std::vector<Segment> mesh;  ///< In a panel's pixels.

  int pixel_columns() const { return pixels_along(width, resolution); }
  int pixel_rows() const { return pixels_along(height, resolution); }
};

using Figure = std::variant<CurveFigure, MapFigure>;

/// A colour for each of several curves, told apart by colour-blind readers too.
Color series_color(std::size_t index);
/// Viridis, whose lightness rises evenly from 0 to 1.
Color map_color(double fraction);
/// From blue through white to red.
Color diverging_color(double fraction);

/// Of the values that each panel shows.
std::vector<Extent> extents_of(const CurveFigure& figure);
std::vector<Extent> extents_of(const MapFigure& figure);

Image render(const CurveFigure& figure);
Image render(const MapFigure& figure);

/// The bytes of a PNG file.
template <class AnyFigure>
std::string draw(const AnyFigure& figure) {
  const Image image = render(figure);
  return encode_png(image.pixels, image.width);
}

}  // namespace dgcc::runtime

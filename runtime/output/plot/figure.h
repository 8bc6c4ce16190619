// Pictures made of a grid of panels. Nothing here knows what is plotted.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "runtime/output/plot/canvas.h"
#include "runtime/output/plot/scale.h"

namespace dgcc::runtime {

struct Curve {
  std::string label;  ///< For the legend, which shows those of the first panel that has any.
  Stroke stroke;
  bool has_dots = false;
  std::vector<std::array<double, 2>> points;  ///< One that cannot be shown breaks the line.
};

struct CurvePanel {
  std::string name;
  std::vector<Curve> curves;
};

struct CurveFigure {
  std::string title;
  std::string x_name;
  bool is_logarithmic = false;
  std::vector<CurvePanel> panels;
};

struct MapPanel {
  std::string name;
  std::vector<double> values;  ///< Rows of pixels, from the top; not finite outside the domain.
};

struct MapFigure {
  std::string title;
  std::array<std::string, 2> axis_names;
  std::array<Extent, 2> extents;
  int width = 0;  ///< Of a panel, in pixels.
  int height = 0;
  std::vector<MapPanel> panels;
};

/// A colour for each of several curves, told apart by colour-blind readers too.
Color series_color(std::size_t index);
/// Viridis, whose lightness rises evenly from 0 to 1.
Color map_color(double fraction);

/// Each gives the bytes of a PNG file.
std::string draw(const CurveFigure& figure);
std::string draw(const MapFigure& figure);

}  // namespace dgcc::runtime

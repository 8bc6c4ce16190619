#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "runtime/output/plot/figure.h"
#include "runtime/output/slice.h"

namespace dgcc::runtime {

/// A quantity to draw, as a function of an evaluated row.
struct Layer {
  std::string name;
  std::function<double(const double*)> value;
};

/// A real as it is, and a vector by its length; less the same columns from `subtracted` on.
Layer layer(std::string name, int first, int count, int subtracted = -1);

/// What part of a mesh is drawn, and how finely.
struct Viewport {
  Box box;
  std::optional<Slice> slice;  ///< In 3D.
  double resolution = 1;
  bool with_mesh = false;
};

/// This rank's part of a panel for each layer. The title names the slice, if there is one.
MapFigure rasterize(const CellValues& values, const std::vector<Layer>& layers,
                    const Viewport& viewport);

/// The same in 1D: a panel with one curve for each layer.
CurveFigure trace_curves(const CellValues& values, const std::vector<Layer>& layers,
                         const Viewport& viewport);

}  // namespace dgcc::runtime

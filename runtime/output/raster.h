#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runtime/output/plot/figure.h"
#include "runtime/output/solution.h"

namespace dgcc::runtime {

/// A quantity to draw, as a function of an evaluated row.
struct Layer {
  std::string name;
  std::function<double(const double*)> value;
};

/// Collective. A panel for each layer: of a 2D mesh, or of a slice through a 3D one, which the
/// title then names.
MapFigure rasterize(const Solution& solution, const std::vector<Layer>& layers);

}  // namespace dgcc::runtime

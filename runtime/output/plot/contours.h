#pragma once

#include <span>
#include <vector>

#include "runtime/output/plot/canvas.h"

namespace dgcc::runtime {

/// The lines along which values, given at the centres of rows of pixels, have one of the rising
/// levels. They end where the values are not finite.
std::vector<Segment> contour_segments(std::span<const double> values, int width,
                                      std::span<const double> levels);

}  // namespace dgcc::runtime

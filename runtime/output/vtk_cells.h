#pragma once

#include <cstdint>
#include <vector>

#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

std::uint8_t vtk_lagrange_type(Shape shape);

/// The evenly spaced nodes of a VTK Lagrange cell, on the reference element, in VTK's order.
/// For hexes that is the order of file version 1.0; from 2.1 on, two edges change places.
std::vector<Point> vtk_lagrange_nodes(Shape shape, int order);

}  // namespace dgcc::runtime

#pragma once

#include <array>

#include "runtime/element/matrix.h"
#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// A value with its derivatives along the reference axes.
struct Jet {
  Wide value = 0;
  std::array<Wide, 3> slope{};
};

/// One polynomial of the basis that is orthonormal for the mean over a reference element:
/// Legendre's products on quads and hexes, Dubiner's on simplices. `index` is from `lattice`.
Jet orthonormal_polynomial(Shape shape, const std::array<int, 3>& index, const Point& point);

/// The degree that the detector gives a mode: total on simplices, else the largest index.
int shell_of(Shape shape, const std::array<int, 3>& index);

}  // namespace dgcc::runtime

#pragma once

#include <vector>

#include "runtime/element/matrix.h"
#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// Interior points of a reference element, with positive weights that sum to 1.
struct Rule {
  std::vector<Point> points;
  std::vector<Wide> weights;

  int size() const { return static_cast<int>(points.size()); }
};

/// The smallest rule that we have of this degree or more; on quads and hexes, in each coordinate.
/// Tensor rules run through the first axis fastest.
Rule quadrature(Shape shape, int degree);

/// One that every symmetry of the shape maps to itself, so the order of a cell's corners does not
/// matter. On simplices, at high degrees, that takes several times the points.
Rule symmetric_quadrature(Shape shape, int degree);

/// A rule for the faces of `shape`, in a face's own coordinates. Every symmetry of the face maps it
/// to itself, so two neighbours meet at the same points whatever their orientation.
Rule face_quadrature(Shape shape, int degree);

/// The order + 1 Gauss-Lobatto points of [0, 1].
std::vector<Wide> lobatto_points(int order);

}  // namespace dgcc::runtime

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/element/matrix.h"
#include "runtime/mesh/shape.h"

namespace dgcc::runtime {

/// For each row or column of a matrix, its image when the first two reference axes trade places.
/// Empty where some have none.
using Mirror = std::vector<int>;

Mirror mirror_of(std::span<const Point> points);
/// For an array [axis][point] of a vector's components.
Mirror mirror_of_vectors(const Mirror& points, int dim);
Mirror concatenate(const std::vector<Mirror>& parts);

/// A matrix that commutes with the mirror acts on even and odd vectors apart, at half the cost.
struct MirroredMatrix {
  Matrix even;  ///< From the pairs' sums and the unpaired entries, to the same.
  Matrix odd;   ///< From the pairs' differences.
  /// The first of each pair, those that are their own image, and the second of each pair.
  std::vector<int> row_order;
  std::vector<int> column_order;
};

std::optional<MirroredMatrix> split_by_mirror(const Matrix& matrix, const Mirror& rows,
                                              const Mirror& columns);

}  // namespace dgcc::runtime

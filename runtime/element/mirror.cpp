#include "runtime/element/mirror.h"

#include <utility>

#include "runtime/element/element.h"

namespace dgcc::runtime {
namespace {

/// Returns the order, and the number of pairs.
std::pair<std::vector<int>, int> pairs_apart(const Mirror& mirror) {
  const int size = static_cast<int>(mirror.size());
  std::vector<int> order;
  for (int i = 0; i < size; ++i) {
    if (i < mirror[i]) order.push_back(i);
  }
  const int pairs = static_cast<int>(order.size());
  for (int i = 0; i < size; ++i) {
    if (i == mirror[i]) order.push_back(i);
  }
  for (int pair = 0; pair < pairs; ++pair) order.push_back(mirror[order[pair]]);
  return {order, pairs};
}

}  // namespace

Mirror mirror_of(std::span<const Point> points) {
  std::vector<Point> images(points.begin(), points.end());
  for (Point& image : images) std::swap(image[0], image[1]);
  return find_points(images, points).value_or(Mirror{});
}

Mirror mirror_of_vectors(const Mirror& points, int dim) {
  Mirror mirror;
  for (int axis = 0; axis < dim; ++axis) {
    const int image_axis = axis < 2 ? 1 - axis : axis;
    for (const int image : points)
      mirror.push_back(image_axis * static_cast<int>(points.size()) + image);
  }
  return mirror;
}

Mirror concatenate(const std::vector<Mirror>& parts) {
  Mirror whole;
  for (const Mirror& part : parts) {
    if (part.empty()) return {};
    const int offset = static_cast<int>(whole.size());
    for (const int image : part) whole.push_back(offset + image);
  }
  return whole;
}

std::optional<MirroredMatrix> split_by_mirror(const Matrix& matrix, const Mirror& rows,
                                              const Mirror& columns) {
  const auto [row_order, row_pairs] = pairs_apart(rows);
  const auto [column_order, column_pairs] = pairs_apart(columns);
  if (row_pairs == 0 || column_pairs == 0) return std::nullopt;
  MirroredMatrix split{Matrix(matrix.rows - row_pairs, matrix.columns - column_pairs),
                       Matrix(row_pairs, column_pairs), row_order, column_order};
  for (int row = 0; row < split.even.rows; ++row) {
    for (int column = 0; column < split.even.columns; ++column) {
      const Wide own = matrix(row_order[row], column_order[column]);
      const Wide image = matrix(row_order[row], columns[column_order[column]]);
      split.even(row, column) = (own + image) / 2;
      if (row < row_pairs && column < column_pairs) split.odd(row, column) = (own - image) / 2;
    }
  }
  return split;
}

}  // namespace dgcc::runtime

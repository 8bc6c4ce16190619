#pragma once

#include <span>
#include <vector>

#include "runtime/element/matrix.h"

namespace dgcc::runtime {

/// A matrix in double precision, to be applied to very many vectors.
class PlainMatrix {
 public:
  explicit PlainMatrix(const Matrix& matrix)
      : columns_(matrix.columns), entries_(matrix.entries.begin(), matrix.entries.end()) {}

  /// For a matrix that takes a constant to `gain` times itself, which it then does exactly.
  std::vector<double> operator()(std::span<const double> values, double gain = 1) const;
  /// For [column][width] values, and [row][width] sums.
  void add_product(const double* values, std::size_t width, double* sums) const;
  std::size_t rows() const { return entries_.size() / columns_; }

 private:
  std::size_t columns_;
  std::vector<double> entries_;
};

}  // namespace dgcc::runtime

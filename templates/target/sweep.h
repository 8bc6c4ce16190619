#pragma once

#include "templates/target/loops.h"

namespace dgcc::kernels {
namespace {

/// A matrix applied along one axis of an array: [outer][depth][columns] to [outer][rows][columns].
/// Reversing both its rows and its columns must give the same matrix, or its negative if it
/// `differentiates`.
struct Sweep {
  int rows;
  int depth;
  int columns;
  int outer;
  bool differentiates = false;
  bool accumulate = false;
  int gap = 0;  ///< Rows of the result to skip after each outer index.
};

/// One line of a sweep. Splitting it into even and odd parts halves the multiplications.
template <Sweep S>
DGCC_INLINE void sweep_line(const Scalar* matrix, Tile DGCC_UNSHARED in, Tile DGCC_UNSHARED out) {
  constexpr int pairs = S.depth / 2;
  Real even[pairs + 1];
  Real odd[pairs + 1];
  unrolled<pairs>([&](int k) {
    const Real low = in[k * S.columns];
    const Real high = in[(S.depth - 1 - k) * S.columns];
    even[k] = low + high;
    odd[k] = low - high;
  });
  if constexpr (S.depth % 2 == 1) even[pairs] = in[pairs * S.columns];
  const auto put = [&](int row, Real value) {
    out[row * S.columns] = S.accumulate ? out[row * S.columns] + value : value;
  };
  unrolled<(S.rows + 1) / 2>([&](int row) {
    const Scalar* entries = matrix + row * S.depth;
    Real even_sum = -Scalar(0);
    Real odd_sum = -Scalar(0);
    if constexpr (S.depth % 2 == 1) even_sum = entries[pairs] * even[pairs];
    unrolled<pairs>([&](int k) {
      even_sum += (entries[k] + entries[S.depth - 1 - k]) / 2 * even[k];
      odd_sum += (entries[k] - entries[S.depth - 1 - k]) / 2 * odd[k];
    });
    if (2 * row + 1 == S.rows) {
      put(row, S.differentiates ? odd_sum : even_sum);
    } else {
      put(row, even_sum + odd_sum);
      put(S.rows - 1 - row, S.differentiates ? odd_sum - even_sum : even_sum - odd_sum);
    }
  });
}

/// A thread reads each of its lines once, and has the matrix as constants.
template <Sweep S>
DGCC_INLINE void sweep(const Scalar* matrix, Tile in, Tile out) {
  for_each_pair<S.outer, S.columns>([&](int outer, int column) {
    sweep_line<S>(matrix, in + (outer * S.depth * S.columns + column),
                  out + (outer * (S.rows + S.gap) * S.columns + column));
  });
  barrier();
}

}  // namespace
}  // namespace dgcc::kernels

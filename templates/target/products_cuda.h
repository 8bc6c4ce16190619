#pragma once

// Small matrix products on the GPU: a thread sums a few columns of one row. Each ends in a barrier.

#include "templates/target/cuda.h"
#include "templates/target/loops.h"

namespace dgcc::kernels {

template <Sweep S>
DGCC_INLINE void sweep(const Scalar* matrix, Tile in, Tile out) {
  constexpr int width = largest_divisor(S.columns, 5);
  constexpr int strips = S.columns / width;
  for_each<S.outer * S.rows * strips>([&](int item) {
    const int column = item % strips * width;
    const int row = item / strips % S.rows;
    const int outer = item / (strips * S.rows);
    const Tile from = in + (outer * S.depth * S.columns + column);
    const Tile to = out + ((outer * (S.rows + S.gap) + row) * S.columns + column);
    Real sums[width];
    unrolled<width>([&](int c) { sums[c] = S.accumulate ? to[c] : Real(0); });
#pragma unroll 4
    for (int k = 0; k < S.depth; ++k) {
      const Scalar factor = __ldg(matrix + row * S.depth + k);
      unrolled<width>([&](int c) { sums[c] += factor * from[k * S.columns + c]; });
    }
    unrolled<width>([&](int c) { to[c] = sums[c]; });
  });
  barrier();
}

/// out[outer][row][column] = sum over k of matrix[row][k] * in[outer][k][column]
template <int Rows, int Depth, int Columns, int Outer = 1>
DGCC_INLINE void multiply(const Scalar* matrix, Tile in, Tile out) {
  sweep<Sweep{Rows, Depth, Columns, Outer}>(matrix, in, out);
}

}  // namespace dgcc::kernels

#pragma once

// Small matrix products on the GPU, where shared memory's bandwidth is what counts. Each ends in a
// barrier.

#include "templates/target/cuda.h"
#include "templates/target/sweep.h"

namespace dgcc::kernels {

/// A thread sums one column of several rows. A warp's threads have the same rows, so they take one
/// branch, in which the matrix's entries are constants.
template <int Rows, int Depth, int Columns, int Outer>
DGCC_INLINE void multiply_by_constants(const Scalar* matrix, Tile in, Tile out) {
  constexpr int in_warp = lanes < 32 ? 32 / lanes : 1;
  constexpr int padded = (Outer * Columns + in_warp - 1) / in_warp * in_warp;
  constexpr int most_groups = larger(rows / padded, (Rows + 11) / 12);
  constexpr int height = larger((Rows + most_groups - 1) / most_groups, Rows < 5 ? Rows : 5);
  constexpr int groups = (Rows + height - 1) / height;
  for_each_pair<groups, padded>([&](int own_group, int line) {
    if (line >= Outer * Columns) return;
    const Tile from = in + (line / Columns * Depth * Columns + line % Columns);
    const Tile to = out + (line / Columns * Rows * Columns + line % Columns);
    unrolled<groups>([&](int group) {
      if (group != own_group) return;
      Real sums[height] = {};
      unrolled<Depth>([&](int k) {
        const Real value = from[k * Columns];
        unrolled<height>([&](int i) {
          if (group * height + i < Rows)
            sums[i] += matrix[(group * height + i) * Depth + k] * value;
        });
      });
      unrolled<height>([&](int i) {
        if (group * height + i < Rows) to[(group * height + i) * Columns] = sums[i];
      });
    });
  });
}

/// A thread sums a few columns of one row.
template <int Rows, int Depth, int Columns, int Outer>
DGCC_INLINE void multiply_by_table(const Scalar* matrix, Tile in, Tile out) {
  constexpr int width = largest_divisor(Columns, 5);
  constexpr int strips = Columns / width;
  for_each_pair<Outer * Rows, strips>([&](int row, int strip) {
    const Tile from = in + (row / Rows * Depth * Columns + strip * width);
    Real sums[width] = {};
#pragma unroll 4
    for (int k = 0; k < Depth; ++k) {
      const Scalar factor = __ldg(matrix + row % Rows * Depth + k);
      unrolled<width>([&](int c) { sums[c] += factor * from[k * Columns + c]; });
    }
    unrolled<width>([&](int c) { out[row * Columns + strip * width + c] = sums[c]; });
  });
}

/// out[outer][row][column] = sum over k of matrix[row][k] * in[outer][k][column]
template <int Rows, int Depth, int Columns, int Outer = 1>
DGCC_INLINE void multiply(const Scalar* matrix, Tile in, Tile out) {
  // Larger ones would take too long to compile.
  if constexpr (Rows * Depth <= 2048) {
    multiply_by_constants<Rows, Depth, Columns, Outer>(matrix, in, out);
  } else {
    multiply_by_table<Rows, Depth, Columns, Outer>(matrix, in, out);
  }
  barrier();
}

}  // namespace dgcc::kernels

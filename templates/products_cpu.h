#pragma once

// Small matrix products on the CPU, blocked for `vector_registers`.

namespace dgcc::kernels {
namespace {  // So that lambdas, which are used once, are inlined however large.

/// Height rows by Width columns of a product, summed in registers.
template <int Height, int Width, int Depth, int Columns>
DGCC_INLINE void multiply_tile(const Scalar* matrix, const Real* __restrict in,
                               Real* __restrict out) {
  Real sums[Height][Width] = {};
#pragma unroll 2
  for (int k = 0; k < Depth; ++k) {
    Real factors[Height];
    unrolled<Height>([&](int row) { factors[row] = matrix[row * Depth + k]; });
    unrolled<Width>([&](int column) {
      const Real value = in[k * Columns + column];
      unrolled<Height>([&](int row) { sums[row][column] += factors[row] * value; });
    });
  }
  unrolled<Height>([&](int row) {
    unrolled<Width>([&](int column) { out[row * Columns + column] = sums[row][column]; });
  });
}

/// out[outer][row][column] = sum over k of matrix[row][k] * in[outer][k][column]
template <int Rows, int Depth, int Columns, int Outer = 1>
DGCC_INLINE void multiply(const Scalar* matrix, Tile in, Tile out) {
  constexpr int width = largest_divisor(Columns, 5);
  constexpr int most_rows = (vector_registers - 1) / (width + 1);
  constexpr int tiles = (Rows + most_rows - 1) / most_rows;
  constexpr int height = (Rows + tiles - 1) / tiles;
  constexpr int whole = Rows / height * height;
  for_each<Outer*(Columns / width)>([&](int strip) {
    const int outer = strip / (Columns / width);
    const int column = strip % (Columns / width) * width;
    const Tile from = in + outer * Depth * Columns + column;
    const Tile to = out + outer * Rows * Columns + column;
    for_each<Rows / height>([&](int tile) {
      multiply_tile<height, width, Depth, Columns>(matrix + tile * height * Depth, from,
                                                   to + tile * height * Columns);
    });
    if constexpr (whole < Rows) {
      multiply_tile<Rows - whole, width, Depth, Columns>(matrix + whole * Depth, from,
                                                         to + whole * Columns);
    }
  });
}

template <int Count>
DGCC_INLINE void sum_and_difference(const Real* a, const Real* b, Real* __restrict sum,
                                    Real* __restrict difference) {
  unrolled<Count>([&](int i) {
    sum[i] = a[i] + b[i];
    difference[i] = a[i] - b[i];
  });
}

template <int Count>
DGCC_INLINE void copy_entries(const Real* from, Real* to) {
  unrolled<Count>([&](int i) { to[i] = from[i]; });
}

/// A matrix split into even and odd parts, as runtime/element/mirror.h describes.
template <int RowPairs, int DepthPairs>
struct Mirrored {
  const Scalar* even;
  const Scalar* odd;
  const int* rows;
  const int* columns;
};

template <int Rows, int Depth, int Columns, int Outer = 1, int RowPairs, int DepthPairs>
DGCC_INLINE void multiply(Mirrored<RowPairs, DepthPairs> matrix, Tile in, Tile out) {
  constexpr int width = largest_divisor(Columns, 5);
  static_assert(Outer == 1);
  constexpr int even_rows = Rows - RowPairs;
  constexpr int even_depth = Depth - DepthPairs;
  for_each<Columns / width>([&](int strip) {
    Real split[Depth * width];
    Real parts[Rows * width];
    const auto from = [&](int k) { return in + matrix.columns[k] * Columns + strip * width; };
    const auto to = [&](int row) { return out + matrix.rows[row] * Columns + strip * width; };
    for_each<DepthPairs>([&](int k) {
      sum_and_difference<width>(from(k), from(even_depth + k), split + k * width,
                                split + (even_depth + k) * width);
    });
    for_each<even_depth - DepthPairs>([&](int k) {
      copy_entries<width>(from(DepthPairs + k), split + (DepthPairs + k) * width);
    });
    multiply<even_rows, even_depth, width>(matrix.even, split, parts);
    multiply<RowPairs, DepthPairs, width>(matrix.odd, split + even_depth * width,
                                          parts + even_rows * width);
    for_each<RowPairs>([&](int row) {
      sum_and_difference<width>(parts + row * width, parts + (even_rows + row) * width, to(row),
                                to(even_rows + row));
    });
    for_each<even_rows - RowPairs>([&](int row) {
      copy_entries<width>(parts + (RowPairs + row) * width, to(RowPairs + row));
    });
  });
}

/// One line of a sweep. Splitting it into even and odd parts halves the multiplications.
template <Sweep S>
DGCC_INLINE void sweep_line(const Scalar* matrix, const Real* __restrict in, Real* __restrict out) {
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
    Real even_sum = -Scalar(0);  // Adding -0 changes nothing, so it folds away.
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

template <Sweep S>
DGCC_INLINE void sweep(const Scalar* matrix, Tile in, Tile out) {
  for_each<S.outer>([&](int outer) {
    for_each<S.columns>([&](int column) {
      sweep_line<S>(matrix, in + outer * S.depth * S.columns + column,
                    out + outer * (S.rows + S.gap) * S.columns + column);
    });
  });
}

}  // namespace
}  // namespace dgcc::kernels

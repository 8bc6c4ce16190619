#pragma once

// Small matrix products on the CPU, blocked for `vector_registers`.

#include "templates/target/cpu.h"
#include "templates/target/sweep.h"

namespace dgcc::kernels {
namespace {  // So that lambdas, which are used once, are inlined however large.

/// Height rows by Width columns of a product, summed in registers.
template <int Height, int Width, int Depth>
struct ProductTile {
  const Scalar* matrix;
  int first_row;
  Real sums[Height][Width] = {};

  /// Adds the terms From to To - 1, whose entries `entry(k, column)` gives.
  template <int From, int To, class Entry>
  DGCC_INLINE void add(Entry entry) {
#pragma unroll 2
    for (int k = From; k < To; ++k) {
      Real factors[Height];
      unrolled<Height>([&](int row) { factors[row] = matrix[(first_row + row) * Depth + k]; });
      unrolled<Width>([&](int column) {
        const Real value = entry(k, column);
        unrolled<Height>([&](int row) { sums[row][column] += factors[row] * value; });
      });
    }
  }

  template <class Put>
  DGCC_INLINE void hand_over(Put put) const {
    unrolled<Height>([&](int row) { put(first_row + row, sums[row]); });
  }
};

/// How the rows of a strip are cut into tiles: so many of one height, after a first that is no
/// higher.
struct Tiling {
  int height;
  int others;
  int first_height;

  constexpr Tiling(int rows, int width) {
    const int most_rows = (vector_registers - 1) / (width + 1);
    const int tiles = (rows + most_rows - 1) / most_rows;
    height = (rows + tiles - 1) / tiles;
    others = (rows - 1) / height;
    first_height = rows - others * height;
  }
};

/// Count tiles of Width columns, from a row on. Each row goes to `put(row, sums)`.
template <int Count, int Height, int Width, int Depth, int Columns, class Put>
DGCC_INLINE void multiply_tiles(const Scalar* matrix, int first_row, const Real* in, Put put) {
  if constexpr (Count > 0) {
    for_each<Count>([&](int number) {
      ProductTile<Height, Width, Depth> tile{matrix, first_row + number * Height};
      tile.template add<0, Depth>([&](int k, int column) { return in[k * Columns + column]; });
      tile.hand_over(put);
    });
  }
}

/// All rows of Width columns.
template <int Rows, int Width, int Depth, int Columns, class Put>
DGCC_INLINE void multiply_strip(const Scalar* matrix, const Real* in, Put put) {
  constexpr int height = Tiling(Rows, Width).height;
  constexpr int rest = Rows % height;
  multiply_tiles<Rows / height, height, Width, Depth, Columns>(matrix, 0, in, put);
  multiply_tiles<(rest > 0), rest, Width, Depth, Columns>(matrix, Rows - rest, in, put);
}

template <int Count>
DGCC_INLINE void copy_entries(const Real* from, Real* to) {
  unrolled<Count>([&](int i) { to[i] = from[i]; });
}

/// out[outer][row][column] = sum over k of matrix[row][k] * in[outer][k][column]
template <int Rows, int Depth, int Columns, int Outer = 1>
DGCC_INLINE void multiply(const Scalar* matrix, Tile in, Tile out) {
  constexpr int width = largest_divisor(Columns, 5);
  for_each<Outer*(Columns / width)>([&](int strip) {
    const int outer = strip / (Columns / width);
    const int column = strip % (Columns / width) * width;
    const Tile to = out + outer * Rows * Columns + column;
    multiply_strip<Rows, width, Depth, Columns>(
        matrix, in + outer * Depth * Columns + column,
        [&](int row, const Real* sums) { copy_entries<width>(sums, to + row * Columns); });
  });
}

/// `sum` may be `a`.
template <int Count>
DGCC_INLINE void sum_and_difference(const Real* a, const Real* b, Real* sum, Real* difference) {
  unrolled<Count>([&](int i) {
    const Real first = a[i];
    const Real second = b[i];
    sum[i] = first + second;
    difference[i] = first - second;
  });
}

/// A matrix split into even and odd parts, as runtime/element/mirror.h describes.
template <int RowPairs, int DepthPairs>
struct Mirrored {
  const Scalar* even;
  const Scalar* odd;
  const int* rows;
  const int* columns;
};

/// For a column that fits in registers, and is then read and written only once.
template <int Rows, int Depth, int Columns, int RowPairs, int DepthPairs>
DGCC_INLINE void multiply_column(Mirrored<RowPairs, DepthPairs> matrix, const Real* __restrict in,
                                 Real* __restrict out) {
  constexpr int even_rows = Rows - RowPairs;
  constexpr int even_depth = Depth - DepthPairs;
  Real even[even_depth];
  Real odd[DepthPairs];
  unrolled<even_depth>([&](int k) { even[k] = in[matrix.columns[k] * Columns]; });
  unrolled<DepthPairs>([&](int k) {
    sum_and_difference<1>(even + k, in + matrix.columns[even_depth + k] * Columns, even + k,
                          odd + k);
  });
  unrolled<even_rows>([&](int row) {
    Real even_sum = -Scalar(0);  // Adding -0 changes nothing, so it folds away.
    unrolled<even_depth>([&](int k) { even_sum += matrix.even[row * even_depth + k] * even[k]; });
    if (row >= RowPairs) {
      out[matrix.rows[row] * Columns] = even_sum;
      return;
    }
    Real odd_sum = -Scalar(0);
    unrolled<DepthPairs>([&](int k) { odd_sum += matrix.odd[row * DepthPairs + k] * odd[k]; });
    out[matrix.rows[row] * Columns] = even_sum + odd_sum;
    out[matrix.rows[even_rows + row] * Columns] = even_sum - odd_sum;
  });
}

/// The even or the odd half of a mirrored product. Its first tile forms the pairs' sums or
/// differences while it multiplies, which hides their cost, and keeps them for the other tiles.
template <int Rows, int Width, int Depth, int Pairs, class Pair, class Single, class Put>
DGCC_INLINE void multiply_half(const Scalar* matrix, Pair pair, Single single, Put put) {
  constexpr Tiling tiling(Rows, Width);
  Real kept[Depth * Width];
  ProductTile<tiling.first_height, Width, Depth> first{matrix, 0};
  first.template add<0, Pairs>([&](int k, int c) { return kept[k * Width + c] = pair(k, c); });
  first.template add<Pairs, Depth>(
      [&](int k, int c) { return kept[k * Width + c] = single(k, c); });
  first.hand_over(put);
  multiply_tiles<tiling.others, tiling.height, Width, Depth, Width>(matrix, tiling.first_height,
                                                                    kept, put);
}

template <int Rows, int Width, int Depth, int Columns, int RowPairs, int DepthPairs>
DGCC_INLINE void multiply_strip(Mirrored<RowPairs, DepthPairs> matrix, Tile in, Tile out) {
  constexpr int even_rows = Rows - RowPairs;
  constexpr int even_depth = Depth - DepthPairs;
  const auto from = [&](int k, int c) { return (in + matrix.columns[k] * Columns)[c]; };
  const auto to = [&](int row) { return out + matrix.rows[row] * Columns; };
  multiply_half<even_rows, Width, even_depth, DepthPairs>(
      matrix.even, [&](int k, int c) { return from(k, c) + from(even_depth + k, c); }, from,
      [&](int row, const Real* sums) { copy_entries<Width>(sums, to(row)); });
  multiply_half<RowPairs, Width, DepthPairs, DepthPairs>(
      matrix.odd, [&](int k, int c) { return from(k, c) - from(even_depth + k, c); }, from,
      [&](int row, const Real* sums) {
        sum_and_difference<Width>(to(row), sums, to(row), to(even_rows + row));
      });
}

template <int Rows, int Depth, int Columns, int Outer = 1, int RowPairs, int DepthPairs>
DGCC_INLINE void multiply(Mirrored<RowPairs, DepthPairs> matrix, Tile in, Tile out) {
  static_assert(Outer == 1);
  if constexpr (Depth <= 12 && Rows <= 16) {
    for_each<Columns>(
        [&](int c) { multiply_column<Rows, Depth, Columns>(matrix, in + c, out + c); });
  } else {
    constexpr int width = largest_divisor(Columns, 5);
    for_each<Columns / width>([&](int strip) {
      multiply_strip<Rows, width, Depth, Columns>(matrix, in + strip * width, out + strip * width);
    });
  }
}

}  // namespace
}  // namespace dgcc::kernels

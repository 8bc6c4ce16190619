#pragma once

// Small matrix products on the CPU, blocked for `vector_registers`.

#include "templates/target/cpu.h"
#include "templates/target/sweep.h"

namespace dgcc::kernels {
namespace {  // So that lambdas, which are used once, are inlined however large.

/// Height rows by Width columns of a product, summed in registers and handed to `put(row, sums)`.
template <int Height, int Width, int Depth, int Columns, class Put>
DGCC_INLINE void multiply_tile(const Scalar* matrix, int first_row, const Real* in, Put put) {
  Real sums[Height][Width] = {};
#pragma unroll 2
  for (int k = 0; k < Depth; ++k) {
    Real factors[Height];
    unrolled<Height>([&](int row) { factors[row] = matrix[(first_row + row) * Depth + k]; });
    unrolled<Width>([&](int column) {
      const Real value = in[k * Columns + column];
      unrolled<Height>([&](int row) { sums[row][column] += factors[row] * value; });
    });
  }
  unrolled<Height>([&](int row) { put(first_row + row, sums[row]); });
}

/// All rows of Width columns.
template <int Rows, int Width, int Depth, int Columns, class Put>
DGCC_INLINE void multiply_strip(const Scalar* matrix, const Real* in, Put put) {
  constexpr int most_rows = (vector_registers - 1) / (Width + 1);
  constexpr int tiles = (Rows + most_rows - 1) / most_rows;
  constexpr int height = (Rows + tiles - 1) / tiles;
  constexpr int whole = Rows / height * height;
  for_each<Rows / height>([&](int tile) {
    multiply_tile<height, Width, Depth, Columns>(matrix, tile * height, in, put);
  });
  if constexpr (whole < Rows) {
    multiply_tile<Rows - whole, Width, Depth, Columns>(matrix, whole, in, put);
  }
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

template <int Rows, int Width, int Depth, int Columns, int RowPairs, int DepthPairs>
DGCC_INLINE void multiply_strip(Mirrored<RowPairs, DepthPairs> matrix, Tile in, Tile out) {
  constexpr int even_rows = Rows - RowPairs;
  constexpr int even_depth = Depth - DepthPairs;
  const auto from = [&](int k) { return in + matrix.columns[k] * Columns; };
  const auto to = [&](int row) { return out + matrix.rows[row] * Columns; };
  Real even[even_depth * Width];
  Real odd[DepthPairs * Width];
  for_each<DepthPairs>([&](int k) {
    sum_and_difference<Width>(from(k), from(even_depth + k), even + k * Width, odd + k * Width);
  });
  for_each<even_depth - DepthPairs>(
      [&](int k) { copy_entries<Width>(from(DepthPairs + k), even + (DepthPairs + k) * Width); });
  multiply_strip<even_rows, Width, even_depth, Width>(
      matrix.even, even, [&](int row, const Real* sums) { copy_entries<Width>(sums, to(row)); });
  multiply_strip<RowPairs, Width, DepthPairs, Width>(
      matrix.odd, odd, [&](int row, const Real* sums) {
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

#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace dgcc::runtime {

/// Tables are formed in extended precision and rounded once, as their errors add up over a run.
using Wide = long double;

/// A dense row-major matrix. It keeps Eigen, which is slow to compile, in one file.
struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<Wide> entries;

  Matrix() = default;
  Matrix(int row_count, int column_count)
      : rows(row_count), columns(column_count), entries(std::size_t{1} * rows * columns) {}

  Wide& operator()(int row, int column) { return entries[std::size_t{1} * row * columns + column]; }
  Wide operator()(int row, int column) const {
    return entries[std::size_t{1} * row * columns + column];
  }
};

Matrix operator*(const Matrix& left, const Matrix& right);
Matrix operator*(Wide factor, Matrix matrix);
Matrix transpose(const Matrix& matrix);
Matrix inverse(const Matrix& matrix);
Matrix scale_columns(Matrix matrix, const std::vector<Wide>& factors);
Matrix side_by_side(const std::vector<Matrix>& parts);
Matrix stacked(const std::vector<Matrix>& parts);

struct Spectrum {
  std::vector<Wide> values;  ///< Rising.
  Matrix vectors;            ///< Unit columns.
};

Spectrum symmetric_spectrum(const Matrix& matrix);

/// The same for 3 x 3, quickly enough for every cell of a mesh.
struct SmallSpectrum {
  using Triple = std::array<double, 3>;

  explicit SmallSpectrum(const std::array<Triple, 3>& symmetric);

  Triple values{};                  ///< Rising.
  std::array<Triple, 3> vectors{};  ///< One for each value.
};

}  // namespace dgcc::runtime

#include "runtime/element/matrix.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace dgcc::runtime {
namespace {

using Dense = Eigen::Matrix<Wide, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Map<const Dense> view(const Matrix& matrix) {
  return {matrix.entries.data(), matrix.rows, matrix.columns};
}

Matrix copy(const Dense& dense) {
  Matrix matrix(static_cast<int>(dense.rows()), static_cast<int>(dense.cols()));
  matrix.entries.assign(dense.data(), dense.data() + dense.size());
  return matrix;
}

}  // namespace

Matrix operator*(const Matrix& left, const Matrix& right) { return copy(view(left) * view(right)); }

Matrix operator*(Wide factor, Matrix matrix) {
  for (Wide& entry : matrix.entries) entry *= factor;
  return matrix;
}

Matrix transpose(const Matrix& matrix) { return copy(view(matrix).transpose()); }

Matrix inverse(const Matrix& matrix) { return copy(Dense(view(matrix)).inverse()); }

Matrix scale_columns(Matrix matrix, const std::vector<Wide>& factors) {
  for (int row = 0; row < matrix.rows; ++row) {
    for (int column = 0; column < matrix.columns; ++column) matrix(row, column) *= factors[column];
  }
  return matrix;
}

Matrix stacked(const std::vector<Matrix>& parts) {
  Matrix whole(0, parts.front().columns);
  for (const Matrix& part : parts) {
    whole.rows += part.rows;
    whole.entries.insert(whole.entries.end(), part.entries.begin(), part.entries.end());
  }
  return whole;
}

Matrix side_by_side(const std::vector<Matrix>& parts) {
  std::vector<Matrix> turned;
  for (const Matrix& part : parts) turned.push_back(transpose(part));
  return transpose(stacked(turned));
}

Spectrum symmetric_spectrum(const Matrix& matrix) {
  const Eigen::SelfAdjointEigenSolver<Dense> solver{Dense(view(matrix))};
  const Wide* values = solver.eigenvalues().data();
  return {{values, values + matrix.rows}, copy(solver.eigenvectors())};
}

SmallSpectrum::SmallSpectrum(const std::array<Triple, 3>& symmetric) {
  Eigen::Matrix3d matrix;
  for (int k = 0; k < 9; ++k) matrix(k) = symmetric[k / 3][k % 3];
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(matrix);
  for (int k = 0; k < 9; ++k) {
    values[k / 3] = solver.eigenvalues()(k / 3);
    vectors[k / 3][k % 3] = solver.eigenvectors()(k);
  }
}

}  // namespace dgcc::runtime

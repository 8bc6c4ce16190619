#include "dsl/check/spectrum.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <utility>

namespace dgcc::dsl {
namespace {

/// Rescales the variables until each row is as large as its column (Osborne's balancing). A
/// variable that acts one way only has its diagonal entry as an eigenvalue, and is cut loose.
void balance(Eigen::MatrixXd& matrix) {
  constexpr int sweeps = 12;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (int i = 0; i < matrix.rows(); ++i) {
      const double diagonal = std::exchange(matrix(i, i), 0);
      const double row = matrix.row(i).cwiseAbs().sum();
      const double column = matrix.col(i).cwiseAbs().sum();
      const bool is_coupled = row > 0 && column > 0;
      matrix.row(i) *= is_coupled ? std::sqrt(column) / std::sqrt(row) : 0;
      matrix.col(i) *= is_coupled ? std::sqrt(row) / std::sqrt(column) : 0;
      matrix(i, i) = diagonal;
    }
  }
}

/// The projection on the eigenvectors whose eigenvalues are negative. Newton's iteration for the
/// matrix's sign needs no eigenvectors, which are badly defined where waves share a speed.
Eigen::MatrixXd negative_part(Eigen::MatrixXd matrix) {
  constexpr int most_iterations = 60;
  const auto size = static_cast<double>(matrix.rows());
  for (int iteration = 0, settled = 0; iteration < most_iterations && settled < 2; ++iteration) {
    matrix = (matrix + matrix.inverse()) / 2;
    settled += std::abs(matrix.cwiseProduct(matrix.transpose()).sum() - size) < 1e-6;
  }
  return (Eigen::MatrixXd::Identity(matrix.rows(), matrix.rows()) - matrix) / 2;
}

}  // namespace

Spectrum spectrum_of(const std::vector<double>& matrix, int size) {
  // The transpose, which has the same eigenvalues.
  Eigen::MatrixXd balanced = Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size);
  balance(balanced);
  // Where three waves merge, as in a cold gas, round-off grows to its cube root.
  Spectrum spectrum{.uncertainty = 1e-4 * balanced.cwiseAbs().maxCoeff()};
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(balanced, /*computeEigenvectors=*/false);
  if (solver.info() != Eigen::Success) return spectrum;
  spectrum.lowest = solver.eigenvalues().real().minCoeff();
  for (const std::complex<double> value : solver.eigenvalues()) {
    spectrum.radius = std::max(spectrum.radius, std::abs(value));
    if (value.imag() > spectrum.uncertainty) spectrum.complex_eigenvalue = value;
  }
  return spectrum;
}

std::array<double, 3> least_direction(const std::vector<double>& matrix, int size) {
  const Eigen::Map<const Eigen::MatrixXd> given(matrix.data(), size, size);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(given + given.transpose());
  std::array<double, 3> direction{};
  for (int i = 0; i < size; ++i) direction.at(i) = solver.eigenvectors()(i, 0);
  return direction;
}

int count_repeated_waves(const std::vector<double>& waves, const std::vector<double>& response,
                         int size, double least_speed) {
  const Spectrum spectrum = spectrum_of(waves, size);
  const double shift = std::max(least_speed, spectrum.uncertainty);
  if (!(spectrum.lowest < -shift) || spectrum.complex_eigenvalue.imag() != 0) return 0;
  // Both are transposed, which changes no eigenvalue of the product.
  Eigen::MatrixXd shifted = Eigen::Map<const Eigen::MatrixXd>(waves.data(), size, size);
  shifted.diagonal().array() += shift;
  Eigen::MatrixXd repeated =
      negative_part(shifted / spectrum.radius)
          .lazyProduct(Eigen::Map<const Eigen::MatrixXd>(response.data(), size, size));
  if (!repeated.allFinite()) return 0;
  balance(repeated);
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(repeated, /*computeEigenvectors=*/false);
  if (solver.info() != Eigen::Success) return 0;
  int count = 0;
  for (const std::complex<double> value : solver.eigenvalues())
    count += std::abs(value - 1.0) < 1e-3;
  return count;
}

}  // namespace dgcc::dsl

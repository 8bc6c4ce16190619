#include "dsl/check/spectrum.h"

#include <Eigen/Eigenvalues>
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

}  // namespace

Spectrum spectrum_of(const std::vector<double>& matrix, int size) {
  // The transpose, which has the same eigenvalues.
  Eigen::MatrixXd balanced = Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size);
  balance(balanced);
  // Where three waves merge, as in a cold gas, round-off grows to its cube root.
  Spectrum spectrum{.uncertainty = 1e-4 * balanced.cwiseAbs().maxCoeff()};
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(balanced, /*computeEigenvectors=*/false);
  if (solver.info() != Eigen::Success) return spectrum;
  spectrum.highest = solver.eigenvalues().real().maxCoeff();
  for (const std::complex<double> value : solver.eigenvalues()) {
    spectrum.radius = std::max(spectrum.radius, std::abs(value));
    if (value.imag() > spectrum.uncertainty) spectrum.complex_eigenvalue = value;
  }
  return spectrum;
}

}  // namespace dgcc::dsl

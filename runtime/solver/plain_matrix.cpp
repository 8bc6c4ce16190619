#include "runtime/solver/plain_matrix.h"

namespace dgcc::runtime {

std::vector<double> PlainMatrix::operator()(std::span<const double> values, double gain) const {
  std::vector<double> results(entries_.size() / columns_);
  const double* entry = entries_.data();
  for (double& result : results) {
    double sum = 0;
    for (const double value : values) sum += *entry++ * (value - values[0]);
    result = gain * values[0] + sum;
  }
  return results;
}

void PlainMatrix::add_product(const double* values, std::size_t width, double* sums) const {
  const double* entry = entries_.data();
  for (std::size_t row = 0; row < rows(); ++row, sums += width) {
    for (std::size_t column = 0; column < columns_; ++column, ++entry) {
      for (std::size_t i = 0; i < width; ++i) sums[i] += *entry * values[column * width + i];
    }
  }
}

}  // namespace dgcc::runtime

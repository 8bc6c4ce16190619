#include "runtime/element/decay_fit.h"

#include <cmath>
#include <numeric>

namespace dgcc::runtime {

std::vector<double> baseline_squares(int order) {
  std::vector<double> squares(order + 1);
  for (int n = 1; n <= order; ++n) squares[n] = std::pow(n, -2 * order);
  const double sum = std::reduce(squares.begin(), squares.end());
  for (double& square : squares) square /= sum;
  return squares;
}

std::vector<double> fit_weights(int order) {
  std::vector<double> weights(order + 1);
  if (order < 2) return weights;
  double mean = 0;
  for (int n = 1; n <= order; ++n) mean += std::log(n) / order;
  double variance = 0;
  for (int n = 1; n <= order; ++n) variance += std::pow(std::log(n) - mean, 2);
  for (int n = 1; n <= order; ++n) weights[n] = (mean - std::log(n)) / (2 * variance);
  return weights;
}

}  // namespace dgcc::runtime

#include "runtime/solver/chebyshev.h"

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

/// Far more than the usual 2/13, for a fifth more stages. It widens the stable region for waves
/// (Verwer, Sommeijer and Hundsdorfer, 2004), and stiff modes lose 40% in each step.
constexpr double damping = 4;

double shift_for(int stages) { return 1 + damping / (stages * stages); }

/// A Chebyshev polynomial and its first three derivatives.
using Derivatives = std::array<double, 4>;

std::vector<Derivatives> chebyshev_polynomials(int degree, double x) {
  std::vector<Derivatives> all{{1, 0, 0, 0}, {x, 1, 0, 0}};
  for (int j = 2; j <= degree; ++j) {
    Derivatives next{};
    for (int k = 0; k < 4; ++k) {
      next[k] = 2 * x * all[j - 1][k] - all[j - 2][k] + (k > 0 ? 2 * k * all[j - 1][k - 1] : 0);
    }
    all.push_back(next);
  }
  return all;
}

/// The coefficients of z, z^2 and z^3 in a stage's answer to u' = z u.
using Series = std::array<double, 3>;

/// Weights that cancel 1, z and z^2, and leave the result's error in z^3.
std::array<double, 4> weights_of_error(const Series& a, const Series& b, const Series& result) {
  const auto minor = [](const Series& p, const Series& q) { return p[0] * q[1] - p[1] * q[0]; };
  std::array<double, 4> weights{0, minor(b, result), minor(result, a), minor(a, b)};
  weights[0] = -(weights[1] + weights[2] + weights[3]);
  const double cubic = weights[1] * a[2] + weights[2] * b[2] + weights[3] * result[2];
  for (double& weight : weights) weight *= (result[2] - 1. / 6) / cubic;
  return weights;
}

}  // namespace

double Chebyshev::reach(int stages) {
  const double shift = shift_for(stages);
  const Derivatives last = chebyshev_polynomials(stages, shift).back();
  return (1 + shift) * last[2] / last[1];
}

int Chebyshev::stages_for(double wanted_reach) {
  // The reach stays below this share of the stages' square, and tends to it.
  constexpr double share = 0.463;
  int stages = std::max(static_cast<int>(std::sqrt(wanted_reach / share)), least_stages);
  while (reach(stages) < wanted_reach) ++stages;
  return stages;
}

Chebyshev::Chebyshev(int stages) {
  const double shift = shift_for(stages);
  const std::vector<Derivatives> t = chebyshev_polynomials(stages, shift);
  const double scale = t[stages][1] / t[stages][2];
  // Stage j answers with 1 + b(j) * (T(j, shift + scale * z) - T(j, shift)).
  const auto b = [&](int j) {
    const Derivatives& at = t[std::max(j, 2)];
    return at[2] / (at[1] * at[1]);
  };
  const auto series = [&](int j) {
    const double factor = b(j) * scale;
    return Series{factor * t[j][1], factor * scale * t[j][2] / 2,
                  factor * scale * scale * t[j][3] / 6};
  };
  rows.push_back({.time = series(1)[0], .first = series(1)[0]});
  for (int j = 2; j <= stages; ++j) {
    const double ratio = 2 * b(j) / b(j - 1);
    Row row{.time = series(j)[0], .momentum = b(j) / b(j - 2), .own = ratio * scale};
    row.spring = ratio * shift - row.momentum - 1;
    row.first = (b(j - 1) * t[j - 1][0] - 1) * row.own;
    if (j == 2) {
      row.first += (row.momentum + row.spring) * rows[0].first;
      row.momentum = row.spring = 0;
    }
    rows.push_back(row);
  }
  // Near a third and two thirds of the step.
  const int later = std::min(static_cast<int>(std::lround(0.82 * stages)), stages - 1);
  sampled_stages = {std::min(static_cast<int>(std::lround(0.58 * stages)), later - 1), later};
  error_weights = weights_of_error(series(sampled_stages[0]), series(later), series(stages));
}

}  // namespace dgcc::runtime

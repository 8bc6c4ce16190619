#pragma once

// The sample functions of Klöckner, Warburton and Hesthaven (2011), section 4.1, put through the
// kernels' own smoothness estimate at degree 10.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "runtime/element/decay_fit.h"
#include "runtime/element/nodal_basis.h"
#include "templates/shared/decay.h"

namespace dgcc::testing {

struct Exponents {
  double raw, skyline, baseline_and_skyline;
};

/// `function` is on [-1, 1].
template <class Function>
Exponents exponents_of(Function function) {
  constexpr int order = 10;
  const runtime::NodalBasis basis(runtime::Shape::Interval, order);
  runtime::Matrix nodal(order + 1, 1);
  for (int i = 0; i <= order; ++i) {
    nodal(i, 0) = function(2 * i == order ? 0 : 2 * basis.nodes()[i][0] - 1);
  }
  std::vector<double> raw;
  for (const runtime::Wide mode : (basis.to_modes() * nodal).entries) {
    // A mode that symmetry cancels is round-off, in the paper as in the kernels.
    raw.push_back(std::pow(std::max(std::abs(static_cast<double>(mode)), 1e-16), 2));
  }
  std::vector<double> skyline = raw;
  std::vector<double> both = raw;
  kernels::add_baseline<order>(both, std::reduce(raw.begin(), raw.end()),
                               runtime::baseline_squares(order));
  kernels::take_skyline<order>(skyline);
  kernels::take_skyline<order>(both);
  const auto fit = [](const std::vector<double>& squares) {
    return kernels::fitted_exponent<order>(squares, runtime::fit_weights(order),
                                           [](double square) { return std::log(square); });
  };
  return {fit(raw), fit(skyline), fit(both)};
}

inline double jump(double x) { return x > 0 ? 1 : 0; }
inline double kink(double x) { return x * jump(x); }
inline double spline(double x) { return x * kink(x); }
inline double highest_mode(double x) { return std::legendre(10, x); }
inline double nested_waves(double x) { return std::cos(3 + std::sin(1.3 * x)); }
inline double sine(double x) { return std::sin(std::numbers::pi * x); }

}  // namespace dgcc::testing

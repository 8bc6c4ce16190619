#include "tests/numerics/exact_riemann.h"

#include <algorithm>
#include <cmath>

namespace dgcc::testing {
namespace {

constexpr double ratio = 1.4;
constexpr double squeeze = (ratio - 1) / (ratio + 1);

double sound(const Gas& gas) { return std::sqrt(ratio * gas.p / gas.rho); }

/// The speed that a gas loses in a wave that brings it to the pressure `p`.
double slowing(const Gas& gas, double p) {
  if (p > gas.p) return (p - gas.p) * std::sqrt((1 - squeeze) / (gas.rho * (p + squeeze * gas.p)));
  return 2 * sound(gas) / (ratio - 1) * (std::pow(p / gas.p, (ratio - 1) / (2 * ratio)) - 1);
}

double density_left_of_contact(const Gas& gas, double p, double u, double speed) {
  if (p > gas.p) {
    const double shocked = gas.rho * (p + squeeze * gas.p) / (gas.p + squeeze * p);
    return speed < (shocked * u - gas.rho * gas.u) / (shocked - gas.rho) ? gas.rho : shocked;
  }
  const double gain = std::clamp((1 - squeeze) * (speed - gas.u + sound(gas)), 0.0, u - gas.u);
  return gas.rho * std::pow(1 - (ratio - 1) * gain / (2 * sound(gas)), 2 / (ratio - 1));
}

}  // namespace

ExactRiemann::ExactRiemann(const Gas& left, const Gas& right) : left_(left), right_(right) {
  double low = 1e-30, high = 1e30;
  for (int halving = 0; halving < 100; ++halving) {
    p_ = std::sqrt(low * high);
    u_ = left.u - slowing(left, p_);
    (right.u + slowing(right, p_) > u_ ? high : low) = p_;
  }
}

double ExactRiemann::density(double speed) const {
  if (speed < u_) return density_left_of_contact(left_, p_, u_, speed);
  return density_left_of_contact({right_.rho, -right_.u, right_.p}, p_, -u_, -speed);
}

}  // namespace dgcc::testing

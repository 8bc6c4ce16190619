#include "runtime/solver/growth.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace dgcc::runtime {
namespace {

/// Lower powers are integrated exactly, and a source that is switched on gives the first.
constexpr double least_power = 1.5;
/// After so many steps for each power, the relative error of a step is small in any case.
constexpr double steps_for_each_power = 16;

}  // namespace

double Growth::power_at_birth(const Readings& outcome, std::size_t component, double dt) const {
  if (!(rejected_dt_ > 2 * dt)) return 0;
  return std::log(rejected_.scales.sizes[component] / outcome.scales.sizes[component]) /
         std::log(rejected_dt_ / dt);
}

std::vector<double> Growth::sizes_for(const Readings& present, const Readings& outcome, double dt,
                                      double remaining) {
  constexpr double unbounded = std::numeric_limits<double>::infinity();
  std::vector<double> plain;
  std::vector<double> sizes;
  double lowest = unbounded;
  for (std::size_t c = 0; c < outcome.errors.size(); ++c) {
    const double before = present.scales.sizes[c];
    const double after = outcome.scales.sizes[c];
    double& size = sizes.emplace_back(plain.emplace_back(std::max(before, after)));
    if (after == 0 || (age == 0 && before > 0)) continue;
    // The stages of one step reach only so far down a chain, so some are born later.
    const double power =
        age > 0 ? std::log(after / before) / std::log1p(dt / age) : power_at_birth(outcome, c, dt);
    if (power > 0.5) lowest = std::min(lowest, power);
    if (!(power >= least_power)) continue;
    if (age > 0) {
      const double horizon = std::min(steps_for_each_power * power * dt, age + remaining);
      size *= std::pow(std::max(horizon / (age + dt), 1.0), power);
    } else if (std::abs(rejected_.errors[c] / rejected_.scales.sizes[c] * after /
                            outcome.errors[c] -
                        1) < 0.2) {
      size = unbounded;
    }
  }
  next_exponent_ = age > 0 ? exponent : lowest;
  if (!(std::abs(lowest / next_exponent_ - 1) < 0.25)) sizes = plain;
  next_age_ = sizes != plain ? age + dt : 0;
  if (sizes == plain) next_exponent_ = 0;
  rejected_ = outcome;
  rejected_dt_ = dt;
  return sizes;
}

}  // namespace dgcc::runtime

#pragma once

#include <vector>

#include "runtime/solver/readings.h"

namespace dgcc::runtime {

/// A component that grows from zero as a power of time has the same relative error at any step
/// size. While it follows that power, its error is set against the size that it is heading for.
class Growth {
 public:
  Growth() = default;
  Growth(double since_birth, double lowest) : age(since_birth), exponent(lowest) {}

  /// What each component's error in an attempted step is relative to. `remaining` is the time
  /// until the result is next looked at.
  std::vector<double> sizes_for(const Readings& present, const Readings& outcome, double dt,
                                double remaining);
  /// The last attempt stands.
  void accept() { *this = {next_age_, next_exponent_}; }

  double age = 0;       ///< 0 unless some component is growing so.
  double exponent = 0;  ///< The lowest power at birth. It drifts once another time scale matters.

 private:
  /// The power with which a newborn component grows, by this attempt and a rejected one; or 0.
  double power_at_birth(const Readings& outcome, std::size_t component, double dt) const;

  Readings rejected_;
  double rejected_dt_ = 0;
  double next_age_ = 0;
  double next_exponent_ = 0;
};

}  // namespace dgcc::runtime

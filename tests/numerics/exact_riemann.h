#pragma once

namespace dgcc::testing {

/// An ideal gas with gamma = 1.4.
struct Gas {
  double rho, u, p;
};

/// The exact solution of a Riemann problem without vacuum. It shares nothing with dgcc.
class ExactRiemann {
 public:
  ExactRiemann(const Gas& left, const Gas& right);

  double star_pressure() const { return p_; }
  double star_velocity() const { return u_; }
  /// On the ray that leaves the jump at this speed.
  double density(double speed) const;

 private:
  Gas left_, right_;
  double p_ = 0, u_ = 0;
};

}  // namespace dgcc::testing

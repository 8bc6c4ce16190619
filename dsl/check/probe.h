#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/check/spectrum.h"
#include "dsl/evaluate.h"

namespace dgcc::dsl {

bool all_finite(const std::vector<double>& values);

/// A law's functions, ready to be tried at points.
class Probe {
 public:
  explicit Probe(Law law);
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;

  const Law& law() const { return law_; }

  /// Along the point's normal.
  std::vector<double> flux(const PointValues& point) const { return flux_(point); }
  std::vector<double> riemann(const PointValues& point) const { return riemann_(point); }
  double wavespeed(const PointValues& point) const { return wavespeed_(point)[0]; }
  /// Of the flux Jacobian along the normal, unless that is not finite.
  std::optional<Spectrum> spectrum(const PointValues& point) const;
  /// "p = -1", for the first `positive` quantity that is below zero, or else nothing.
  std::string violation(const PointValues& point) const;

  /// "rho = 1, m = [0, 0], E = 2.5".
  std::string describe(const std::vector<double>& state) const;
  std::string describe(const std::array<double, 3>& vector) const;

 private:
  std::vector<double> difference_jacobian(PointValues point) const;

  Law law_;
  std::vector<NodeId> normal_flux_;
  Evaluator flux_;
  Evaluator riemann_;
  Evaluator wavespeed_;
  std::vector<Evaluator> positive_;
  std::optional<Evaluator> jacobian_;  ///< Absent where the flux has no symbolic derivative.
};

}  // namespace dgcc::dsl

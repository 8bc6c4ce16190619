#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/check/spectrum.h"
#include "dsl/check/state_derivative.h"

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
  std::vector<double> flux(const PointValues& point) const { return flux_.values(point); }
  /// With what the products add to it.
  std::vector<double> flux_jacobian(const PointValues& point) const;
  bool has_finite_products(const PointValues& point) const {
    return all_finite(product_matrix_(point));
  }
  bool is_linear() const;
  /// The products' integral from the point's state to its outside state, or nothing.
  std::vector<double> path(const PointValues& point) const { return path_(point); }
  std::vector<double> fields(const PointValues& point) const { return fields_(point); }
  std::vector<double> riemann(const PointValues& point) const { return riemann_(point); }
  double wavespeed(const PointValues& point) const { return wavespeed_(point)[0]; }
  /// Of the flux Jacobian along the normal, unless that is not finite.
  std::optional<Spectrum> spectrum(const PointValues& point) const;
  /// [slope][flux], each as component * dim + axis: the diffusion's derivatives by the gradient.
  std::vector<double> diffusion_tensor(const PointValues& point) const {
    return diffusion_tensor_(point);
  }
  /// As Boundary::has_inflow, with 1 and 0.
  std::vector<double> has_inflow(int condition, const PointValues& point) const {
    return has_inflow_[condition](point);
  }
  /// Of a law that has one, without its `implicit` part.
  const StateDerivative& source() const { return *source_; }
  const StateDerivative& outside(int condition) const { return outside_[condition]; }
  /// "p = -1", for the first `positive` quantity that is below zero, or else nothing.
  std::string violation(const PointValues& point) const;

  /// "rho = 1, m = [0, 0], E = 2.5".
  std::string describe(const std::vector<double>& state) const;
  std::string describe(const std::array<double, 3>& vector) const;
  /// " in the medium (density = 2)", or nothing.
  std::string describe_medium(const PointValues& point) const;
  /// "at x = 0.5, t = 2".
  std::string where(const PointValues& point) const;

 private:
  Law law_;
  StateDerivative flux_;
  Evaluator product_matrix_;
  Evaluator path_;
  Evaluator fields_;
  Evaluator riemann_;
  Evaluator wavespeed_;
  Evaluator diffusion_tensor_;
  std::vector<Evaluator> has_inflow_;
  std::vector<Evaluator> positive_;
  std::optional<StateDerivative> source_;
  std::vector<StateDerivative> outside_;
};

}  // namespace dgcc::dsl

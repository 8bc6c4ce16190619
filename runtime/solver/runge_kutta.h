#pragma once

#include <vector>

#include "runtime/solver/chebyshev.h"
#include "runtime/solver/problem.h"
#include "runtime/solver/spatial_operator.h"

namespace dgcc::runtime {

/// An embedded pair whose last evaluation, at the step's result, is the next step's first.
struct Scheme {
  /// U(i + 1) = u + share * (U(i) - u) + dt * sum of weights[j] * k(j), where k(j) = f(U(j)).
  struct Row {
    double time;  ///< Of U(i + 1), as a part of the step.
    std::vector<double> weights;
    double share = 0;
  };

  std::vector<Row> rows;
  std::vector<double> error_weights;  ///< For each k, the last included.
  int error_order;                    ///< The estimate falls as this power of the step.
  double stability_radius;            ///< For an upwind DG operator's spectrum.
};

/// `Rkc` is no such pair. Its error has the order of `Bs32`'s, which stands for it.
const Scheme& scheme_of(Integrator integrator);

/// Leaves out a term without weight.
void add_term(Combination& sum, DeviceAddress field, double weight);
/// Stores what a kernel forms, as it is.
inline Combination rate_into(DeviceAddress field) { return {.out = field, .own = 1}; }

/// The fields of a time step, and the order of work on them.
class RungeKutta {
 public:
  RungeKutta(SpatialOperator& spatial, const Controls& controls);

  static int fields_for(const Controls& controls);

  const Scheme& scheme() const { return *scheme_; }
  /// Keeps the state and its rate.
  void use(const Controls& controls);

  /// Until the next `use`, as for another mesh.
  void release() {
    states_.clear();
    rates_.clear();
    added_.clear();
  }

  DeviceAddress state() const { return states_[0].address(); }
  /// Without any stiff source.
  DeviceAddress rate() const { return rates_[0].address(); }
  /// With it, until the next attempt. What it undoes within the time `brief` is damped, as that
  /// part magnifies the state's round-off.
  DeviceAddress whole_rate(double t, double brief);

  /// Finds the viscosity and the rate of the state as it is.
  void evaluate(double t);
  /// Queues a step from `t`, which ends at `end`. The state and its rate stay as they are.
  void attempt(double t, double dt, double end);
  void attempt(const Chebyshev& method, double t, double dt, double end);
  void accept();

 private:
  /// These two are in implicit_stages.cpp.
  static std::size_t added_fields(const Controls& controls);
  void attempt_with_stiff_source(double t, double dt, double end);
  Combination combination(const std::vector<double>& weights, std::size_t known, double dt) const;
  Combination next_state(std::size_t row, std::size_t known, double dt) const;
  std::size_t output_of(std::size_t row) const { return 1 + row % 2; }

  SpatialOperator& spatial_;
  const Scheme* scheme_ = nullptr;
  /// The step's start, two that its stages take turns in, and a Chebyshev step's two samples.
  std::vector<DeviceArray> states_;
  /// k(0), k(1) and so on. k(1)'s field takes the error's partial sum, or a Chebyshev stage's
  /// change, and then the last k.
  std::vector<DeviceArray> rates_;
  std::vector<DeviceArray> added_;  ///< What the stiff source adds in each implicit stage.
  std::size_t result_ = 0;          ///< Which of the states the last attempt ended in.
};

}  // namespace dgcc::runtime

#pragma once

#include <array>
#include <vector>

namespace dgcc::runtime {

/// A second-order Runge-Kutta-Chebyshev method (Sommeijer, Shampine and Verwer, 1997). Its stable
/// stretch of the negative axis grows as the square of the number of stages.
struct Chebyshev {
  static constexpr int least_stages = 3;
  /// The largest step times the spectral radius of the upwind waves beside the diffusion.
  static constexpr double wave_reach = 2;

  /// The largest step times the whole spectral radius.
  static double reach(int stages);
  /// The fewest that reach so far.
  static int stages_for(double wanted_reach);

  explicit Chebyshev(int stages);

  /// Stage j adds a change d(j) to U(j - 1), where k(j) = f(U(j)) and
  ///   d(j) = momentum * d(j - 1) + spring * (U(j - 1) - u) + dt * (own * k(j - 1) + first * k(0)).
  /// The published recurrence in U alone would pass each rounding of U on, ever larger.
  /// U(1) and U(2) need only `own` and `first`.
  struct Row {
    double time = 0;  ///< Of U(j), as a part of the step.
    double momentum = 0;
    double spring = 0;
    double own = 0;
    double first = 0;
  };
  std::vector<Row> rows;  ///< From U(1) on.

  /// The step's error is a sum of u, two stages and the result. One made from rates would count
  /// round-off and the limiter's work many times over, as the step is so long.
  std::array<int, 2> sampled_stages{};
  std::array<double, 4> error_weights{};
};

}  // namespace dgcc::runtime

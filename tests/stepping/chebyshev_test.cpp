#include "runtime/solver/chebyshev.h"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <vector>

namespace dgcc::runtime {
namespace {

using Complex = std::complex<double>;
using Rate = std::function<Complex(double, Complex)>;

const std::vector<int> stage_counts{3, 4, 5, 6, 9, 16, 41, 256};

struct Stepped {
  Complex result;
  Complex estimate;
  double largest_stage = 0;
};

/// One step from u(0) = 1.
Stepped step(const Chebyshev& method, const Rate& rate, double dt) {
  std::vector<Complex> stages{1};
  Stepped stepped;
  Complex change = 0;
  double time = 0;
  for (const Chebyshev::Row& row : method.rows) {
    change = row.momentum * change + row.spring * (stages.back() - 1.0) +
             dt * (row.own * rate(time, stages.back()) + row.first * rate(0, 1));
    stages.push_back(stages.back() + change);
    stepped.largest_stage = std::max(stepped.largest_stage, std::abs(stages.back()));
    time = row.time * dt;
  }
  const auto& weights = method.error_weights;
  stepped.result = stages.back();
  stepped.estimate = weights[0] + weights[1] * stages[method.sampled_stages[0]] +
                     weights[2] * stages[method.sampled_stages[1]] + weights[3] * stages.back();
  return stepped;
}

Stepped linear_step(const Chebyshev& method, Complex z) {
  return step(method, [&](double, Complex u) { return z * u; }, 1);
}

TEST(Chebyshev, IsStableAsFarAsItReachesAndDampsStiffModes) {
  for (const int stages : stage_counts) {
    const Chebyshev method(stages);
    const double reach = Chebyshev::reach(stages);
    EXPECT_GT(reach, 0.42 * stages * stages);
    for (int i = 1; i <= 500; ++i) {
      const double z = reach * i / 500;
      const Stepped stepped = linear_step(method, -z);
      ASSERT_LT(stepped.largest_stage, 1) << stages << " stages at " << z;
      ASSERT_LT(std::abs(stepped.result), z > 2 ? 0.6 : 1) << stages << " stages at " << z;
    }
    EXPECT_GT(std::abs(linear_step(method, -1.6 * reach).result), 1) << stages;
  }
}

TEST(Chebyshev, TakesTheFewestStagesThatReach) {
  EXPECT_EQ(Chebyshev::stages_for(0), Chebyshev::least_stages);
  for (int stages = Chebyshev::least_stages; stages <= 256; ++stages) {
    EXPECT_EQ(Chebyshev::stages_for(Chebyshev::reach(stages)), stages);
    EXPECT_EQ(Chebyshev::stages_for(1.0001 * Chebyshev::reach(stages)), stages + 1);
  }
}

/// Upwind DG of degree 1 has the eigenvalues z with exp(i k) (6 - 2z) = 6 + 4z + z^2, up to 6 in
/// size.
TEST(Chebyshev, HoldsUpwindWavesBesideAnyDiffusion) {
  for (const int stages : stage_counts) {
    const Chebyshev method(stages);
    for (int i = 0; i <= 24; ++i) {
      const Complex phase = std::polar(1.0, std::numbers::pi * i / 24);
      const Complex root = std::sqrt((2.0 + phase) * (2.0 + phase) - 6.0 * (1.0 - phase));
      for (const Complex wave : {-2.0 - phase + root, -2.0 - phase - root}) {
        for (int k = 0; k <= 20; ++k) {
          const double room = Chebyshev::reach(stages) - Chebyshev::wave_reach;
          const Complex z = wave * (Chebyshev::wave_reach / 6) - room * std::pow(k / 20.0, 3);
          ASSERT_LE(std::abs(linear_step(method, z).result), 1 + 1e-9) << stages << " at " << z;
        }
      }
    }
  }
}

TEST(Chebyshev, IsOfSecondOrderAndKnowsItsError) {
  struct Case {
    Rate rate;
    std::function<double(double)> exact;
    double slack;
  };
  const std::vector<Case> cases{
      {[](double, Complex u) { return -u; }, [](double t) { return std::exp(-t); }, 1.1},
      {[](double, Complex u) { return -u * u; }, [](double t) { return 1 / (1 + t); }, 3},
      {[](double t, Complex) { return std::exp(t); }, [](double t) { return std::exp(t); }, 3}};
  for (const int stages : stage_counts) {
    const Chebyshev method(stages);
    EXPECT_NEAR(method.rows.back().time, 1, 1e-12);
    for (const auto& [rate, exact, slack] : cases) {
      const auto error = [&](double dt) {
        return std::abs(step(method, rate, dt).result - exact(dt));
      };
      EXPECT_NEAR(std::log2(error(0.02) / error(0.01)), 3, 0.1) << stages;
      const double share = std::abs(step(method, rate, 0.01).estimate) / error(0.01);
      EXPECT_LT(std::max(share, 1 / share), slack) << stages << " stages: " << share;
    }
  }
}

}  // namespace
}  // namespace dgcc::runtime

// Coarse versions of the studies in bench/viscous.py.
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using ViscousExamples = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(ViscousExamples);

TEST_P(ViscousExamples, HeatMeetsTheTolerance) {
  const Summary summary = solve(example("heat").with("cells", 8)).summary();
  EXPECT_LT(summary.errors.at("T").linf, 1e-4 * summary.range.at("T").max);
  EXPECT_EQ(summary.max_viscosity, 0);
}

TEST_P(ViscousExamples, AFlatPlateHasBlasiussFriction) {
  constexpr double reynolds = 1e5;
  const Solver solver = solve(example("flat_plate").with("order", 3).with("end", 0.6));
  // The layer has settled only where the stream has passed four times.
  for (const double x : {0.1, 0.125, 0.15}) {
    const double friction = solver.sample({{x, 0, 0}}).at(0, "friction");
    EXPECT_NEAR(friction * std::sqrt(reynolds * x) / 0.664, 1, 0.03) << x;
  }
}

TEST_P(ViscousExamples, TheTaylorGreenVortexLosesEnergyAsTheirSeriesSays) {
  constexpr double re = 100;
  const Program program = example("taylor_green", 4, 3).with("mu", 1 / re).with("end", 1);
  const Summary summary = solve(program).summary();
  // Taylor and Green (1937): the dissipation's coefficients of t^0 to t^4.
  const std::vector<double> series{1, -6 / re, 5. / 48 + 18 / (re * re), -5 / (3 * re), 25. / 3168};
  double loss = 0;
  for (int power = 0; power < std::ssize(series); ++power)
    loss += 0.75 / re * series[power] / (power + 1);
  EXPECT_NEAR((0.125 - summary.monitors.at("energy")) / loss, 1, 0.01);
  EXPECT_EQ(summary.max_viscosity, 0);
}

}  // namespace
}  // namespace dgcc::testing

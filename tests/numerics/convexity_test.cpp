#include <algorithm>

#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using NonConvex = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(NonConvex);

TEST_P(NonConvex, AFloodReachesWelgesSolutionAtAnyViscosityRatio) {
  const Program flood = Program::from_text(R"(
    use buckley_leverett
    mesh = interval(0, 1, 80)
    initial = if x < 0.1 then 1 else 0
    boundary default = initial)");
  for (const double ratio : {0.02, 0.5, 10.0, 50.0}) {
    const double behind = std::sqrt(ratio / (1 + ratio));
    const double speed = behind / (behind * behind + ratio * (1 - behind) * (1 - behind));
    const Solver solver = solve(flood.with("viscosity_ratio", ratio).with("end", 0.6 / speed));
    const Profile s = Profile::of_interval(solver, "s");
    EXPECT_NEAR(s.last_crossing(behind / 2), 0.7, ratio < 1 ? 1.0 / 80 : 0.003) << ratio;
    EXPECT_LT(s.between(0.67, 1).max(), behind + 0.012) << ratio;
  }
}

/// The strain at t = 0.15 in a bar that stiffens both ways, by Lax and Friedrichs' first-order
/// scheme.
std::vector<double> first_order_strain(int cells) {
  constexpr double speed = 3;
  std::vector<double> strain(cells, -1);
  std::vector<double> velocity(cells);
  std::fill_n(strain.begin(), cells / 2, 1.5);
  const int steps = cells / 2;
  const double ratio = 0.15 / steps * cells;
  for (int step = 0; step < steps; ++step) {
    double v = strain[0];
    double u = velocity[0];
    for (int i = 1; i + 1 < cells; ++i) {
      const double w = strain[i + 1];
      const double push = w * w * w + 0.3 * w - v * v * v - 0.3 * v;
      const double dv = velocity[i + 1] - u + speed * (w - 2 * strain[i] + v);
      const double du = push + speed * (velocity[i + 1] - 2 * velocity[i] + u);
      v = std::exchange(strain[i], strain[i] + ratio / 2 * dv);
      u = std::exchange(velocity[i], velocity[i] + ratio / 2 * du);
    }
  }
  return strain;
}

TEST_P(NonConvex, ASystemConvergesToTheFirstOrderSolution) {
  const std::vector<double> reference = first_order_strain(6000);
  const Program bar = Program::from_text(R"(
    param cells = 50
    state v, u
    flux v = -u
    flux u = -(v^3 + 0.3 * v)
    mesh = interval(0, 1, cells)
    initial = state(if x < 0.5 then 1.5 else -1, 0)
    boundary default = initial
    end = 0.15)");
  const auto error = [&](int cells) {
    return Profile::of_interval(solve(bar.with("cells", cells)), "v").l1_error([&](double x) {
      return reference[std::clamp<std::size_t>(x * reference.size(), 0, reference.size() - 1)];
    });
  };
  const double fine = error(200);
  EXPECT_LT(fine, 4e-3);
  EXPECT_LT(fine, error(50) / 2.5);
}

}  // namespace
}  // namespace dgcc::testing

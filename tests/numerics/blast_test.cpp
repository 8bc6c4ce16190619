#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Blast = NumericsTest;
using LargeBlast = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(Blast);
DGCC_ON_EACH_BACKEND(LargeBlast);

void expect_conserved_with_viscosity(const Summary& summary) {
  EXPECT_GT(summary.max_viscosity, 0);
  EXPECT_LT(drift(summary, "rho"), 1e-12);
  EXPECT_LT(drift(summary, "E"), 1e-12);
}

TEST_P(Blast, WallsConserveOnTriangles) {
  const Program program = example("explosion_2d", 4, sized(8, 3)).with("end", 100);
  expect_conserved_with_viscosity(after_steps(sized(400, 4), program).summary());
}

TEST_P(Blast, WallsConserveOnTetrahedra) {
  const Program program = example("explosion_3d", 3, sized(3, 1)).with("end", 100);
  expect_conserved_with_viscosity(after_steps(sized(200, 3), program).summary());
}

TEST(Threads, OneAndTwoGiveTheSameBits) {
  const auto run = [](int threads) {
    Options options = options_for(Backend::Cpu);
    options.threads = threads;
    // Large enough that the work is shared out.
    Solver solver(example("explosion_2d", 4, 40), options);
    for (int step = 0; step < 20; ++step) solver.step();
    return solver;
  };
  const Solver one = run(1), two = run(2);
  EXPECT_GT(one.summary().max_viscosity, 0);
  EXPECT_EQ(one.time(), two.time());
  EXPECT_TRUE(one.state().values == two.state().values);
  EXPECT_EQ(one.summary().integrals.at("E").final, two.summary().integrals.at("E").final);
}

TEST_P(LargeBlast, DoubleMachReflection) {
  constexpr int cells = 12;
  const Solver solver = solve(example("double_mach", 4, cells));
  const auto shock = [&](double y) {
    return Profile::along(solver, "rho", {0, y, 0}, {4, y, 0}).last_crossing(4.7);
  };
  EXPECT_NEAR(shock(1), 3.053, 1.0 / cells);
  EXPECT_NEAR(shock(0.7), 1.0 / 6 + 4.7 / std::sqrt(3), 1.0 / cells);
  EXPECT_NEAR(shock(0), 2.78, 1.0 / cells);
  EXPECT_LE(rejected_share(solver.summary()), 0.08);
}

TEST_P(LargeBlast, FourQuadrants) {
  constexpr int cells = 20;
  const Solver solver = solve(example("quadrants", 4, cells));
  const Profile top = Profile::along(solver, "rho", {0, 1, 0}, {1, 1, 0});
  const Profile bottom = Profile::along(solver, "rho", {0, 0, 0}, {1, 0, 0});
  EXPECT_NEAR(top.first_crossing(1.016), 0.301, 1.0 / cells);
  EXPECT_NEAR(bottom.first_crossing(0.335), 0.373, 1.0 / cells);
}

void expect_round_shock(const Solver& solver, const std::vector<Point>& ends, double radius,
                        int cells) {
  for (const Point& end : ends) {
    EXPECT_NEAR(Profile::along(solver, "rho", {}, end).last_crossing(1.5), radius, 1.0 / cells);
  }
  expect_conserved_with_viscosity(solver.summary());
}

TEST_P(LargeBlast, SedovInThePlane) {
  for (const double cold : {1e-6, 0.0}) {
    const Solver solver = solve(example("sedov_2d", 4, 12).with("cold", cold));
    EXPECT_NEAR(4 * solver.summary().integrals.at("E").initial, 0.311357, 1e-4);
    expect_round_shock(solver, {{1, 0, 0}, {1, 1, 0}}, 0.75, 12);
  }
}

TEST_P(LargeBlast, SedovInSpace) {
  const Solver solver = solve(example("sedov_3d", 3, 6));
  EXPECT_NEAR(8 * solver.summary().integrals.at("E").initial, 0.851072, 1e-4);
  expect_round_shock(solver, {{7.0 / 6, 0, 0}, {1, 1, 1}}, 1, 6);
}

}  // namespace
}  // namespace dgcc::testing

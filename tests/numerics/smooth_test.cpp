#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

class Smooth : public NumericsTest {
 protected:
  /// From `cells` to twice as many, with shock capturing on.
  static void expect_high_order(const std::string& name, int order, int cells, double end,
                                double tolerance = 1e-8) {
    SCOPED_TRACE(name + " at order " + std::to_string(order));
    const auto summary = [&](int count) {
      const Program program = example(name, order, count).with("end", end);
      return solve(exact_in_time(program, tolerance)).summary();
    };
    const Summary coarse = summary(cells), fine = summary(2 * cells);
    EXPECT_GE(std::log2(coarse.errors.at("rho").l2 / fine.errors.at("rho").l2), order + 0.5);
    EXPECT_EQ(fine.max_viscosity, 0);
  }
};
DGCC_ON_EACH_BACKEND(Smooth);

TEST_P(Smooth, ConvergesAtHighOrderOnIntervals) {
  expect_high_order("density_wave_1d", 4, 8, sized(0.5, 0.05));
  if (simulated()) return;
  expect_high_order("density_wave_1d", 5, 8, 0.5, 1e-11);
  expect_high_order("density_wave_1d", 7, 4, 0.5, 1e-11);
}

TEST_P(Smooth, ConvergesAtHighOrderOnTriangles) {
  if (simulated()) GTEST_SKIP() << "too large for the simulated device";
  expect_high_order("density_wave_2d", 4, 12, 0.1);
  expect_high_order("vortex", 4, 32, 0.25);
}

TEST_P(Smooth, ConvergesAtHighOrderOnTetrahedra) {
  if (simulated()) GTEST_SKIP() << "too large for the simulated device";
  expect_high_order("density_wave_3d", 4, 6, 0.01);
}

TEST_P(Smooth, LowOrdersGetNoViscosityOnceResolved) {
  for (const int order : sized(Orders{1, 2, 3}, {1})) {
    const Program program = example("density_wave_1d", order, 64).with("end", sized(0.5, 0.01));
    EXPECT_EQ(solve(program).summary().max_viscosity, 0) << "order " << order;
  }
}

}  // namespace
}  // namespace dgcc::testing

// What Euler's `stage` costs in smooth flow, by the simulated device's model. `bench/gpu.py counts`
// prints the figures.

#include <algorithm>
#include <span>

#include "tests/device/cases.h"
#include "tests/device/scoped_variable.h"
#include "tests/device/simulator.h"

namespace dgcc::testing {
namespace {

struct Budget {
  Case problem;
  double cycles;  ///< For each unknown.
  int middle_trips;
  int last_trips;
};

void PrintTo(const Budget& budget, std::ostream* out) { *out << budget.problem.name(); }

/// So gentle that even a coarse mesh needs no viscosity.
Program periodic_ripple(const Case& problem) {
  const bool is_flat = problem.shape == "triangle" || problem.shape == "quad";
  const char* const by_dimension =
      is_flat ? "let wind = [0.7, -0.4]" : "let wind = [0.7, -0.4, 0.2]\nperiodic back, front";
  return Program::from_text(fmt::format(R"(
      use euler
      mesh = {}
      order = {}
      {}
      periodic left, right
      periodic bottom, top
      initial = gas(2 + sin(2 * pi * x) * cos(2 * pi * y) / 1000, wind, 1)
      end = 1)",
                                        problem.mesh(), problem.order, by_dimension));
}

class StageCosts : public SimulatorTest, public ::testing::WithParamInterface<Budget> {};

INSTANTIATE_TEST_SUITE_P(Euler, StageCosts,
                         ::testing::Values(Budget{{"triangle", 4, 8}, 4.5, 6, 13},
                                           Budget{{"quad", 4, 8}, 4.5, 8, 15},
                                           Budget{{"tet", 3, 4}, 6, 8, 17},
                                           Budget{{"hex", 3, 4}, 6, 9, 18}),
                         ::testing::PrintToStringParamName());

TEST_P(StageCosts, StayWithinBudget) {
  const Budget& budget = GetParam();
  Solver solver(periodic_ripple(budget.problem), options_for(Backend::Cuda));
  const ScopedVariable counting("SIMGPU_COSTS", "1");
  take_counters();
  solver.step();
  const simgpu::Counters counted = take_counters();
  ASSERT_EQ(solver.summary().max_viscosity, 0);

  const auto stage = std::ranges::find_if(counted.kernels, [](const auto& kernel) {
    return kernel.first.ends_with("_stage") && !kernel.first.ends_with("_first_stage");
  });
  ASSERT_NE(stage, counted.kernels.end());
  constexpr std::size_t stages = 3;  // In a step of the default integrator.
  ASSERT_GE(stage->second.costs.size(), stages);
  const auto launches = std::span(stage->second.costs).last(stages);

  double cycles = 0;
  for (const simgpu::LaunchCosts& launch : launches) {
    cycles += launch.shared_cycles + launch.l1_cycles;
    EXPECT_LE(launch.round_trips,
              &launch == &launches.back() ? budget.last_trips : budget.middle_trips);
    EXPECT_GE(launch.round_trips, 3) << "a neighbour's value lies behind a link and a map";
  }
  cycles /= stages * solver.summary().nodes * solver.state_columns().size();
  EXPECT_LE(cycles, budget.cycles);
  EXPECT_GE(cycles, 1) << "blocks at rest would skip the operator";
}

}  // namespace
}  // namespace dgcc::testing

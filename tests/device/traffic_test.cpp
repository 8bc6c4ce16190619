// What the solver asks of the device while it steps, by the simulated device's counters.

#include "tests/device/cases.h"
#include "tests/device/simulator.h"

namespace dgcc::testing {
namespace {

class Stepping : public SimulatorTest {
 protected:
  /// Counts a few steps, after the first has set things going.
  void count(const Program& program) {
    Solver solver(program, options_for(Backend::Cuda));
    solver.step();
    const Summary before = solver.summary();
    take_counters();
    for (int i = 0; i < 3; ++i) solver.step();
    counted = take_counters();
    after = solver.summary();
    attempts = after.steps + after.rejected - before.steps - before.rejected;
    stages = after.rhs_evals - before.rhs_evals;
    state_bytes = 8.0 * after.nodes * solver.state_columns().size();
  }

  simgpu::Counters counted;
  Summary after;
  std::int64_t attempts = 0, stages = 0;
  double state_bytes = 0;
};

TEST_F(Stepping, WaitsOnceAndLeavesTheStateOnTheDevice) {
  count(Case{"triangle", 4, 8}.shocked());
  ASSERT_GT(after.max_viscosity, 0);
  EXPECT_EQ(counted.waits, attempts);
  EXPECT_LT(counted.bytes_to_host + counted.bytes_to_device, 512 * attempts);
}

class SmoothFlow : public Stepping, public ::testing::WithParamInterface<Case> {};

INSTANTIATE_TEST_SUITE_P(Shapes, SmoothFlow,
                         ::testing::Values(Case{"interval", 5, 64}, Case{"triangle", 4, 8},
                                           Case{"quad", 4, 8}, Case{"tet", 3, 4},
                                           Case{"hex", 3, 4}),
                         ::testing::PrintToStringParamName());

/// All of a step's kernels are counted, the detector's too.
TEST_P(SmoothFlow, MovesAtMostTenStatesInAStage) {
  count(GetParam().smooth());
  ASSERT_EQ(after.max_viscosity, 0);
  double bytes = 0;
  for (const auto& [name, kernel] : counted.kernels) bytes += kernel.bytes;
  EXPECT_LE(bytes / stages, 10 * state_bytes);
  EXPECT_GE(bytes / stages, 2 * state_bytes) << "a stage reads one state and writes another";
}

}  // namespace
}  // namespace dgcc::testing

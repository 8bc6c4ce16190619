// The whole solver on CUDA, against the CPU and against Sod's exact solution.

#include <algorithm>
#include <cmath>

#include "tests/common/backends.h"
#include "tests/common/files.h"
#include "tests/device/cases.h"
#include "tests/device/scoped_variable.h"

namespace dgcc::testing {
namespace {

constexpr int steps = 10;

Solver stepped(const Program& program, Backend backend, Precision precision) {
  Options options = options_for(backend);
  options.precision = precision;
  Solver solver(program, options);
  take_steps(solver, steps);
  return solver;
}

/// The state and the outputs are of order 1. The back ends order their cells differently, so they
/// are compared at points.
void expect_agreement(const Program& program, Precision precision, double tolerance) {
  const Solver cpu = stepped(program, Backend::Cpu, precision);
  const Solver cuda = stepped(program, Backend::Cuda, precision);
  ASSERT_GT(cuda.summary().max_viscosity, 0);
  EXPECT_NEAR(cuda.time(), cpu.time(), tolerance * cpu.time());

  std::vector<Point> points(500);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (int axis = 0; axis < cpu.dim(); ++axis) {
      points[i][axis] = std::fmod((i + 1) * std::sqrt(2.0 + axis * axis), 1);
    }
  }
  const Table expected = cpu.sample(points), found = cuda.sample(points);
  ASSERT_EQ(found.values.size(), expected.values.size());
  for (std::size_t i = 0; i < found.values.size(); ++i) {
    ASSERT_NEAR(found.values[i], expected.values[i], tolerance)
        << found.columns[i % found.columns.size()];
  }
}

class Cuda : public ::testing::Test {
  void SetUp() override {
    if (!has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  }
};

class CudaAndCpu : public Cuda, public ::testing::WithParamInterface<Case> {};

INSTANTIATE_TEST_SUITE_P(Shapes, CudaAndCpu,
                         ::testing::Values(Case{"interval", 5, 41}, Case{"triangle", 4, 5},
                                           Case{"quad", 4, 6}, Case{"tet", 3, 2},
                                           Case{"hex", 3, 3}),
                         ::testing::PrintToStringParamName());

TEST_P(CudaAndCpu, AgreeOnAShock) {
  expect_agreement(GetParam().shocked(), Precision::Double, 1e-10);
}

TEST_F(Cuda, AgreesInSinglePrecision) {
  expect_agreement(Case{"triangle", 4, 5}.shocked(), Precision::Single, 1e-3);
}

TEST_F(Cuda, AgreesWithScratchInGlobalMemory) {
  const ScopedVariable little_shared_memory("SIMGPU_SHARED_KB", "4");
  expect_agreement(Case{"triangle", 4, 5}.shocked(), Precision::Double, 1e-10);
}

TEST_F(Cuda, SolvesSodToItsEnd) {
  Solver solver(
      Program::from_file(source_file("examples/sod.claw")).with("order", 5).with("cells", 80),
      options_for(Backend::Cuda));
  solver.advance_to(*solver.end());
  // The limit is the error that the method's paper gives for this mesh and order.
  EXPECT_LT(solver.summary().errors.at("rho").l1, 2.219e-3);
}

}  // namespace
}  // namespace dgcc::testing

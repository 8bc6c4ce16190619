// Tests that run once on each back end:
//
//   using Shocks = dgcc::testing::BackendTest;
//   DGCC_ON_EACH_BACKEND(Shocks);
//   TEST_P(Shocks, Conserve) { dgcc::Solver solver(program, options()); ... }
//
// CUDA runs on the simulated device, or on a real GPU where DGCC_TEST_GPU=1.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "dgcc/dgcc.h"

namespace dgcc::testing {

bool on_real_gpu();
/// False in a build without the CUDA toolkit.
bool has_cuda();
/// One thread, as CTest runs tests side by side.
Options options_for(Backend backend);
/// As `--backend` takes it.
std::string backend_name(Backend backend);

inline void take_steps(Solver& solver, int steps) {
  for (int step = 0; step < steps; ++step) solver.step();
}

template <class AnySolver>
Summary after_steps(AnySolver&& solver, int steps) {
  take_steps(solver, steps);
  return solver.summary();
}

class BackendTest : public ::testing::TestWithParam<Backend> {
 protected:
  void SetUp() override;

  static Options options() { return options_for(GetParam()); }
  /// The simulated device is very slow, so it calls for a smaller case.
  static bool simulated() { return GetParam() == Backend::Cuda && !on_real_gpu(); }
};

}  // namespace dgcc::testing

#define DGCC_ON_EACH_BACKEND(suite)                                                    \
  INSTANTIATE_TEST_SUITE_P(                                                            \
      Backends, suite, ::testing::Values(::dgcc::Backend::Cpu, ::dgcc::Backend::Cuda), \
      [](const auto& test) { return ::dgcc::testing::backend_name(test.param); })

namespace dgcc {
/// CTest puts a parameter's printed form into the test's name.
inline void PrintTo(Backend backend, std::ostream* out) { *out << testing::backend_name(backend); }
}  // namespace dgcc

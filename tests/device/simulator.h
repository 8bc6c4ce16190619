#pragma once

#include <gtest/gtest.h>

#include "support/shared_library.h"
#include "tests/common/backends.h"
#include "tests/simgpu/simgpu.h"

namespace dgcc::testing {

/// A test that steers the simulated device or reads its counters.
class SimulatorTest : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!has_cuda() || on_real_gpu()) GTEST_SKIP() << "needs the simulated device";
  }

  static simgpu::Counters take_counters() {
    decltype(&simgpu_take_counters) take = nullptr;
    simgpu::Counters taken;
    if (SharedLibrary("libcuda.so.1").bind(take, "simgpu_take_counters")) take(&taken);
    EXPECT_NE(take, nullptr);
    return taken;
  }
};

}  // namespace dgcc::testing

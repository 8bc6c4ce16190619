#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/common/process.h"

namespace dgcc::testing {

using Words = std::vector<std::string>;

/// Skips its tests in a build without MPI.
class MpiTest : public ::testing::Test {
 protected:
  void SetUp() override;

  /// Starts a command on this machine alone, through shared memory.
  Process start(int ranks, const Words& command, const Environment& environment = {}) const;
  /// Runs dgcc, on one rank without any launcher.
  Outcome run(int ranks, const Words& arguments, const Environment& environment = {}) const;

  TemporaryFolder folder_;
};

int occurrences(const std::string& text, const std::string& phrase);

}  // namespace dgcc::testing

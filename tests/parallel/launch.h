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

  /// Runs dgcc with these arguments on a rank for each list of its own. Words of the form
  /// NAME=VALUE at the start of a list set variables.
  Outcome run_each(const Words& arguments, const std::vector<Words>& own) const;

  TemporaryFolder folder_;
};

int occurrences(const std::string& text, const std::string& phrase);

}  // namespace dgcc::testing

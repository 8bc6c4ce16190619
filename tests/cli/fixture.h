#pragma once

#include <gtest/gtest.h>

#include <map>

#include "tests/common/command.h"
#include "tests/common/errors.h"
#include "tests/common/programs.h"

namespace dgcc::testing {

using Words = std::vector<std::string>;

/// A folder that holds `sine.claw` and `shock.claw`, to run the command in.
class CommandTest : public ::testing::Test {
 protected:
  CommandTest() {
    folder.write("sine.claw", sine_program);
    folder.write("shock.claw", shock_program);
  }

  /// The command line of a solve on one thread of the CPU. Later options override those.
  /// The animation has tests of its own.
  static Words solve_words(const Words& words) {
    Words all = {dgcc_command(), "--backend=cpu", "--threads=1", "--no-animation"};
    all.insert(all.end(), words.begin(), words.end());
    return all;
  }

  Outcome solve(const Words& words, int status = 0) const {
    Outcome outcome = Process(solve_words(words), folder.path()).wait();
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  std::string file(const std::string& name) const { return read_file(folder / name); }

  /// A hash of each file; 0 for those that hold timings.
  std::map<std::string, std::size_t> results(const std::string& subfolder) const {
    std::map<std::string, std::size_t> hashes;
    for (const auto& entry : std::filesystem::directory_iterator(folder / subfolder)) {
      const std::string name = entry.path().filename();
      const bool is_timed = name == "summary.json" || name == "checkpoint";
      hashes[name] = is_timed ? 0 : std::hash<std::string>()(read_file(entry.path()));
    }
    return hashes;
  }

  TemporaryFolder folder;
};

}  // namespace dgcc::testing

// Starting, talking and ending, without a solve.
#include <fmt/core.h>

#include "runtime/device/host.h"
#include "tests/common/command.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

class Job : public MpiTest {
 protected:
  Outcome play(int ranks, const std::string& scene) const {
    return start(ranks, {DGCC_BINARY_DIR "/tests/parallel/programs/rank_probe", scene}).wait();
  }
};

TEST_F(Job, RanksCommunicateAndShareTheCores) {
  const Outcome outcome = play(3, "communicate");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  for (int rank = 0; rank < 3; ++rank) {
    const std::string line =
        fmt::format("rank {0} local {0}: maximum 2 0, gathered |b|cc|, received {1}, cores {2}\n",
                    rank, (rank + 2) % 3, std::max(1, runtime::usable_cores() / 3));
    EXPECT_EQ(occurrences(outcome.out, line), 1) << outcome.out;
  }
}

TEST_F(Job, AllRanksThrowTheErrorOfTheLowest) {
  const Outcome outcome = play(3, "share_an_error");
  EXPECT_EQ(occurrences(outcome.out, "caught law.claw:7: error: from 1\n"), 3) << outcome.out;
}

TEST_F(Job, ARankThatFailsAloneEndsThoseThatWaitForIt) {
  const Outcome outcome = play(3, "fail_alone");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(occurrences(outcome.err, "error: the last rank failed"), 1) << outcome.err;
}

TEST_F(Job, ARankThatIsStillSavingIsNotCutShort) {
  const Outcome outcome = play(3, "fail_at_different_times");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.out, "saved the last state\n");
  EXPECT_EQ(occurrences(outcome.err, "error: all failed"), 1) << outcome.err;
}

TEST_F(Job, AKilledRankEndsAll) { EXPECT_EQ(play(3, "die").status, 128 + 9); }

TEST_F(Job, BadInputAndUsageAreReportedOnce) {
  const Outcome missing = run(3, {"absent.claw"});
  EXPECT_EQ(missing.status, 1);
  EXPECT_EQ(occurrences(missing.err, "error:"), 1) << missing.err;
  const Outcome misused = run(2, {"--no-such-option"});
  EXPECT_EQ(misused.status, 2);
  EXPECT_EQ(occurrences(misused.err, "error:"), 1) << misused.err;
}

TEST_F(Job, TheMemoryCheckCountsTheNodesOtherRanks) {
  // Too large for any machine, so that a check which is wrong takes no memory.
  const Outcome outcome = run(2, {source_file("examples/euler.claw"), "--refine", "30"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "is free for each of the 2 ranks"), 1) << outcome.err;
}

TEST(Launcher, APlainRunAndABatchScriptLoadNoMpi) {
  const TemporaryFolder folder;
  const Outcome outcome =
      run_dgcc({"check", source_file("examples/euler.claw")}, folder.path(),
               {{"LD_DEBUG", "files"}, {"SLURM_NTASKS", "8"}, {"SLURM_PROCID", "0"}});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_GT(occurrences(outcome.err, "libdgcc"), 0);
  EXPECT_EQ(occurrences(outcome.err, "libmpi") + occurrences(outcome.err, "dgcc_mpi"), 0);
}

TEST(Launcher, HelpAndARunAloneLoadNoMpiInAShellThatSrunStarted) {
  const TemporaryFolder folder;
  const std::string program = source_file("examples/euler.claw");
  for (const auto& [words, status] :
       std::vector<std::pair<Words, int>>{{{"--version"}, 0},
                                          {{"emit", "-h"}, 0},
                                          {{"check", program, "--alone"}, 0},
                                          {{}, 2},
                                          {{"--alone", "--no-such-option"}, 2}}) {
    const Outcome outcome =
        run_dgcc(words, folder.path(),
                 {{"LD_DEBUG", "files"}, {"SLURM_STEP_NUM_TASKS", "4"}, {"SLURM_PROCID", "0"}});
    EXPECT_EQ(outcome.status, status);
    EXPECT_EQ(occurrences(outcome.err, "dgcc_mpi"), 0);
  }
}

TEST(Launcher, WithoutMpiItRunsNoCopies) {
  // The library, beside an MPI module that cannot be loaded.
  const TemporaryFolder folder;
  folder.write("libdgcc_mpi.so", "");
  for (const auto& entry : std::filesystem::directory_iterator(DGCC_BINARY_DIR)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("libdgcc.so"))
      std::filesystem::create_symlink(entry.path(), folder / name);
  }
  const Outcome outcome =
      run_dgcc({source_file("examples/euler.claw")}, folder.path(),
               {{"LD_LIBRARY_PATH", folder.path()}, {"PMI_RANK", "0"}, {"PMI_SIZE", "2"}});
  EXPECT_EQ(outcome.status, 4);
  EXPECT_EQ(occurrences(outcome.err, "without a launcher"), 1) << outcome.err;
  EXPECT_FALSE(std::filesystem::exists(folder / "euler.out"));
}

}  // namespace
}  // namespace dgcc::testing

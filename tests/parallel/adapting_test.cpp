// The files of an adapting mesh are the same on any number of ranks.
#include "tests/common/errors.h"
#include "tests/common/programs.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

class AdaptingOnRanks : public MpiTest {
 protected:
  AdaptingOnRanks() {
    folder_.write("case.claw", std::string(shock_program) + R"(
        adapt = 4
        gauges.points = line(0, 1, 25)
        gauges.every = step)");
    folder_.write("points.csv", "x\n0\n0.25\n0.499\n0.5\n1\n");
  }

  Outcome solve(int ranks, Words words, int status = 0) const {
    words.insert(words.begin(),
                 {"case.claw", "--backend=cpu", "--threads=1", "--sample=points.csv"});
    Outcome outcome = run(ranks, words);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  void expect_files_of_one_rank() const {
    for (const char* name :
         {"final.csv", "samples.csv", "gauges.csv", "history.csv", "final.png"}) {
      EXPECT_TRUE(read_file(folder_ / "case.out" / name) == read_file(folder_ / "one" / name))
          << name;
    }
  }
};

TEST_F(AdaptingOnRanks, RestartsChangeNoFile) {
  solve(1, {"--refine=1", "--out=one"});
  solve(3, {"--refine=1", "--steps=37"});
  solve(1, {"--refine=1", "--steps=37", "--restart=case.out"});
  solve(2, {"--refine=1", "--restart=case.out"});
  expect_files_of_one_rank();
}

TEST_F(AdaptingOnRanks, MayOutnumberTheCoarseCells) {
  const std::string mesh = "--set=mesh=interval(0, 1, 2)";
  // Without a jump, nothing is refined, and a rank stays empty.
  for (const std::string height : {"--set=height=1", "--set=height=0.001"}) {
    solve(1, {mesh, height, "--out=one"});
    solve(3, {mesh, height, "--steps=1"});
    solve(3, {mesh, height, "--restart=case.out"});
    expect_files_of_one_rank();
  }
}

TEST_F(AdaptingOnRanks, MustAgreeOnTheLevels) {
  const Outcome outcome = run_each({"case.claw", "--backend=cpu"}, {{}, {"--set", "adapt=0"}});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_CONTAINS(outcome.err, "'adapt' is 4 on rank 0, but 0 on rank 1");
}

}  // namespace
}  // namespace dgcc::testing

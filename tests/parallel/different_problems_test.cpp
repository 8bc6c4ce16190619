// Ranks that were given different things are refused, unless they are told to run alone.
#include <nlohmann/json.hpp>

#include "tests/common/command.h"
#include "tests/common/errors.h"
#include "tests/common/programs.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

class DifferentProblems : public MpiTest {
 protected:
  DifferentProblems() { folder_.write("a.claw", sine_program); }

  void expect_refusal(const Words& first, const Words& second, const std::string& phrase) const {
    const Outcome outcome = run_each({}, {on_cpu(first), on_cpu(second)});
    EXPECT_EQ(outcome.status, 2) << phrase;
    EXPECT_EQ(occurrences(outcome.err, "error: the ranks were given different problems"), 1);
    EXPECT_CONTAINS(outcome.err, phrase);
    EXPECT_CONTAINS(outcome.err, "--alone");
    EXPECT_FALSE(std::filesystem::exists(folder_ / "a.out/summary.json"));
  }

  /// Of the options given, those that differ.
  void expect_refusal(const Words& second, const std::string& phrase) const {
    Words words{"a.claw"};
    words.insert(words.end(), second.begin(), second.end());
    expect_refusal({"a.claw"}, words, phrase);
  }

  /// Hides any GPU, whatever the command.
  static Words on_cpu(Words words) {
    words.insert(words.begin(), {"SIMGPU_DEVICES=0", "CUDA_VISIBLE_DEVICES="});
    return words;
  }

  nlohmann::json summary(const std::string& out) const {
    return nlohmann::json::parse(read_file(folder_ / out / "summary.json"));
  }
};

TEST_F(DifferentProblems, InTheProgramOrTheMesh) {
  expect_refusal({"--set", "speed=2"}, "the param 'speed' is 1 on rank 0, but 2 on rank 1");
  expect_refusal({"--set", "order=2"}, "'order' is 4 on rank 0, but 2 on rank 1");
  expect_refusal({"--set", "exact=2 + cos(2 * pi * x)"}, "the program differs");
  expect_refusal({"--set", "mesh=interval(0, 2, 8)"}, "the mesh");
  expect_refusal({"--set", "gauges.points=0.5"}, "'gauges.points' differs");
}

TEST_F(DifferentProblems, InADataFile) {
  for (const std::string side : {"1", "2"}) {
    folder_.write(side + "/a.claw", std::string(sine_program) + "initial = table('u.csv', x)");
    folder_.write(side + "/u.csv", "0,1\n1," + side);
  }
  expect_refusal({"1/a.claw"}, {"2/a.claw"}, "the data file 'u.csv' differs between ranks 0 and 1");
}

TEST_F(DifferentProblems, InTheOptions) {
  expect_refusal({"--precision", "single"}, "the precision is double on rank 0, but single");
  expect_refusal({"--backend", "cpu"}, "the back end is auto on rank 0, but cpu");
  expect_refusal({"--steps", "3"}, "the step limit is not given on rank 0, but 3");
  expect_refusal({"--out", "other"}, "the output folder is");
  for (const char* name : {"first", "second"}) std::filesystem::create_directory(folder_ / name);
  expect_refusal({"a.claw", "--out", "first"}, {"a.claw", "--out", "second"}, "the output folder");
  folder_.write("a.csv", "x\n0.5\n");
  folder_.write("b.csv", "x\n0.6\n");
  expect_refusal({"a.claw", "--sample", "a.csv"}, {"a.claw", "--sample", "b.csv"}, "points");
}

TEST_F(DifferentProblems, InTheCheckpoint) {
  for (const char* steps : {"1", "2"}) {
    ASSERT_EQ(run(1, {"a.claw", "--backend", "cpu", "--steps", steps, "--out", steps}).status, 0);
  }
  expect_refusal({"a.claw", "--restart", "1"}, {"a.claw", "--restart", "2"}, "the checkpoint");
}

TEST_F(DifferentProblems, InTheCommand) {
  expect_refusal({"a.claw"}, {"check", "a.claw"}, "the task is a solve on rank 0, but 'check'");
  expect_refusal({"converge", "a.claw"}, {"converge", "a.claw", "--levels", "2"}, "levels is 4");
}

TEST_F(DifferentProblems, AreNotFoundInNamesOrComments) {
  folder_.write("copy.claw", std::string("# A copy.\n") + sine_program);
  const Outcome outcome = run_each(
      {"--backend", "cpu"},
      {{"a.claw"}, {"copy.claw", "--set", "speed=2/2", "--out", "./a.out/", "--threads", "1"}});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(summary("a.out")["ranks"], 2);
}

TEST_F(DifferentProblems, AreSolvedApartByRanksThatRunAlone) {
  const Outcome outcome = run_each({"a.claw", "--backend", "cpu"},
                                   {{"--alone", "--set", "end=0.1", "--out", "short"},
                                    {"DGCC_ALONE=1", "--set", "end=0.2", "--out", "long"}});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  for (const auto& [out, end] : {std::pair{"short", 0.1}, {"long", 0.2}}) {
    EXPECT_EQ(summary(out)["ranks"], 1);
    EXPECT_EQ(summary(out)["t"], end);
  }
}

}  // namespace
}  // namespace dgcc::testing

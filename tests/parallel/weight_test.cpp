#include "tests/common/backends.h"
#include "tests/common/command.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

using WeightOnRanks = MpiTest;

TEST_F(WeightOnRanks, GivesTheSameBitsOverARestart) {
  const auto path = folder_.write("case.claw", R"(use euler
    weight = y * (2 - x)
    source m = p * grad(weight) / weight
    mesh = rectangle(0, [1, 1], [4, 4], triangle)
    order = 2
    initial = gas(1 + random(1) / 10, 0, if x + y < 0.5 then 10 else 1)
    boundary default = wall
    end = 1
    monitor energy = integral(E), thrust = integral(p, left))");
  Solver whole(Program::from_file(path), options_for(Backend::Cpu));
  take_steps(whole, 6);

  Words words{"case.claw", "--threads", "1", "--backend", "cpu", "--steps", "3", "--out", "out"};
  for (int ranks = 1; ranks <= 2; ++ranks) {
    const Outcome outcome = run(ranks, words);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    words.insert(words.end(), {"--restart", "out/checkpoint"});
  }
  EXPECT_EQ(read_csv(folder_ / "out/monitors.csv").values, whole.monitors().values);
  const std::vector<double> expected = whole.state().values;
  whole.load_checkpoint(folder_ / "out/checkpoint");
  EXPECT_EQ(whole.state().values, expected);

  // Only the last cell, which one rank owns, is at fault.
  const Outcome refused =
      run(2, {"case.claw", "--backend", "cpu", "--set", "weight = 1.9 - x - y"});
  EXPECT_EQ(refused.status, 1);
  EXPECT_NE(refused.err.find("the weight is -"), std::string::npos) << refused.err;
}

}  // namespace
}  // namespace dgcc::testing

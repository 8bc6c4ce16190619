#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

using Command = CommandTest;
using Json = nlohmann::json;

double sine_at(double x) { return 2 + std::sin(2 * std::numbers::pi * x); }

TEST_F(Command, WritesTheSummary) {
  const Outcome outcome = solve({"sine.claw", "--refine", "1", "--set", "end = 1/8"});
  EXPECT_CONTAINS(outcome.out, "results in sine.out");
  EXPECT_EQ(outcome.err, "");
  const Json summary = Json::parse(file("sine.out/summary.json"));
  const Json expected = {{"format", 1}, {"backend", "cpu"},  {"status", "finished"}, {"ranks", 1},
                         {"dim", 1},    {"order", 4},        {"elements", 16},       {"nodes", 80},
                         {"t", 0.125},  {"max_viscosity", 0}};
  for (const auto& [key, value] : expected.items()) EXPECT_EQ(summary.at(key), value) << key;
  for (const char* key : {"steps", "rhs_evals", "solve_seconds", "compile_seconds"}) {
    EXPECT_GT(summary.at(key), 0) << key;
  }
  EXPECT_TRUE(summary.at("cache_hit").is_boolean() && summary.at("rejected").is_number_integer());
  EXPECT_NEAR(summary["volume"], 1, 1e-14);
  EXPECT_NEAR(summary["integrals"]["u"]["initial"], 2, 1e-12);
  EXPECT_NEAR(summary["integrals"]["twice"]["final"], 4, 1e-12);
  EXPECT_NEAR(summary["range"]["twice"]["max"], 6, 1e-2);
  EXPECT_LT(summary["errors"]["u"]["l1"], summary["errors"]["u"]["l2"]);
  EXPECT_LT(summary["errors"]["u"]["l2"], summary["errors"]["u"]["linf"]);
  EXPECT_LT(summary["errors"]["u"]["linf"], 1e-3);
}

TEST_F(Command, WritesTheTables) {
  folder.write("points.csv", "name;X\nb;0,9\na;0,1234567890123456\nend;1\n");
  const Outcome outcome = solve({"sine.claw", "--sample", "points.csv", "--steps", "7", "--quiet"});
  EXPECT_EQ(outcome.out + outcome.err, "");

  const Table history = read_csv(folder / "sine.out/history.csv");
  EXPECT_EQ(history.columns, Words({"step", "t", "dt", "max_viscosity"}));
  EXPECT_EQ(history.column("step"), std::vector<double>({1, 2, 3, 4, 5, 6, 7}));
  const double t = history.at(6, "t");

  const Table samples = read_csv(folder / "sine.out/samples.csv");
  const Table nodes = read_csv(folder / "sine.out/final.csv");
  EXPECT_EQ(samples.column("x"), std::vector({0.9, 0.1234567890123456, 1.0}));
  EXPECT_EQ(nodes.rows(), 40);
  for (std::size_t row = 1; row < nodes.rows(); ++row) {
    EXPECT_GE(nodes.at(row, "x"), nodes.at(row - 1, "x") - 1e-15);
  }
  for (const Table& table : {samples, nodes}) {
    EXPECT_EQ(table.columns, Words({"x", "u", "twice", "nu"}));
    for (std::size_t row = 0; row < table.rows(); ++row) {
      EXPECT_NEAR(table.at(row, "u"), sine_at(table.at(row, "x") - t), 2e-3);
    }
  }
}

TEST_F(Command, FramesFallOnTheirTimesWithoutSlivers) {
  solve({"sine.claw", "--set", "end=0.7", "--set", "frames=7"});
  const std::string collection = file("sine.out/solution.pvd");
  const Table history = read_csv(folder / "sine.out/history.csv");
  std::vector<double> times;
  for (auto at = collection.find("timestep"); at != std::string::npos;
       at = collection.find("timestep", at + 1)) {
    times.push_back(std::stod(collection.substr(at + 10)));
  }
  ASSERT_EQ(times.size(), 8);
  for (int k = 1; k <= 7; ++k) {
    EXPECT_EQ(times[k], k / 10.0);
    EXPECT_EQ(std::ranges::count(history.column("t"), times[k]), 1);
  }
  const std::vector<double> steps = history.column("dt");
  EXPECT_GT(*std::min_element(steps.begin() + 5, steps.end()), std::ranges::max(steps) / 4);
}

TEST_F(Command, BadUsageHasStatus2) {
  for (const Words& words : std::vector<Words>{{},
                                               {"sine.claw", "--bogus"},
                                               {"sine.claw", "shock.claw"},
                                               {"sine.claw", "--threads", "0"},
                                               {"sine.claw", "--steps", "-1"},
                                               {"sine.claw", "--steps", "1.5"},
                                               {"sine.claw", "--refine", "99999999999"},
                                               {"sine.claw", "--backend", "gpu"},
                                               {"sine.claw", "--set", "speed"},
                                               {"sine.claw", "--out"},
                                               {"sine.claw", "--checkpoint-every", "nan"},
                                               {"check"},
                                               {"emit", "sine.claw", "--arch", "ampere"},
                                               {"emit", "sine.claw", "-o", "./sine.claw"},
                                               {"converge", "sine.claw", "--orders", "4,x"},
                                               {"bench", "sine.claw", "--steps", "0"}}) {
    const Outcome outcome = run_dgcc(words, folder.path());
    EXPECT_EQ(outcome.status, 2) << ::testing::PrintToString(words);
    EXPECT_CONTAINS(outcome.err, "error: ");
  }
  EXPECT_FALSE(exists(folder / "sine.out"));
}

TEST_F(Command, AStrayWordIsNamed) {
  EXPECT_CONTAINS(solve({"sine.claw", "--thread", "2"}, 2).err,
                  "no option '--thread', but has '--threads'");
  EXPECT_CONTAINS(solve({"chek", "sine.claw"}, 2).err, "check, emit, converge and bench");
}

TEST_F(Command, HelpAndVersion) {
  EXPECT_CONTAINS(solve({"--help"}).out, "dgcc converge");
  EXPECT_CONTAINS(run_dgcc({"converge", "--help"}, folder.path()).out, "--orders");
  EXPECT_EQ(solve({"--version"}).out, "dgcc " + version() + "\n");
}

TEST_F(Command, BadInputHasStatus1AndWritesNothing) {
  folder.write("points.csv", "x\n0.5\n\n1.25\n");
  folder.write("endless.claw",
               "state u\nflux u = u\nmesh = interval(0, 1, 4)\ninitial = 1\nperiodic left, right");
  EXPECT_CONTAINS(solve({"absent.claw"}, 1).err, "absent.claw");
  EXPECT_CONTAINS(solve({"sine.claw", "--set", "sped=2"}, 1).err, "speed");
  EXPECT_CONTAINS(solve({"sine.claw", "--sample", "points.csv"}, 1).err,
                  "points.csv:4: error: the point in row 4, (1.25), is outside");
  EXPECT_CONTAINS(solve({"sine.claw", "--restart", "absent"}, 1).err, "no such checkpoint");
  EXPECT_CONTAINS(solve({"sine.claw", "--out", "points.csv/out"}, 1).err, "cannot make the folder");
  EXPECT_CONTAINS(solve({"endless.claw"}, 1).err, "no final time");
  EXPECT_FALSE(exists(folder / "sine.out"));
  solve({"endless.claw", "--steps", "2"});
}

TEST_F(Command, ABlowUpHasStatus3AndLeavesTheLastGoodState) {
  EXPECT_CONTAINS(solve({"shock.claw", "--set", "growth=50"}, 3).err, "the last good state");
  const Json summary = Json::parse(file("shock.out/summary.json"));
  EXPECT_EQ(summary["status"], "failed");
  EXPECT_EQ(summary["t"], read_csv(folder / "shock.out/history.csv").column("t").back());
  for (const double u : read_csv(folder / "shock.out/final.csv").column("u"))
    EXPECT_TRUE(std::isfinite(u));
  EXPECT_CONTAINS(file("shock.out/solution.pvd"), "solution_stopped.vtu");
  EXPECT_TRUE(exists(folder / "shock.out/final.png") && exists(folder / "shock.out/checkpoint"));
}

TEST_F(Command, AMissingGpuHasStatus4) {
  solve({"sine.claw", "--backend", "cuda", "--device", "999"}, 4);
}

TEST_F(Command, NeitherTheLocaleNorOddPathsChangeAnything) {
  solve({"sine.claw"});
  const std::string name = "d'été \"x\" & <y>";
  folder.write(name + "/" + name + ".claw", sine_program);
  const Outcome made =
      Process({"localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"}, folder.path()).wait();
  const Environment german = {{"LOCPATH", folder.path()}, {"LC_ALL", "de_DE.UTF-8"}};
  const Outcome outcome =
      Process(solve_words({name + "/" + name + ".claw"}), folder.path(), german).wait();
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(results(name + ".out"), results("sine.out"));
  if (made.status != 0) GTEST_SKIP() << "no German locale could be made: " << made.err;
}

TEST_F(Command, ChecksAndEmits) {
  EXPECT_EQ(run_dgcc({"check", "sine.claw"}, folder.path()).status, 0);
  folder.write("slow.claw", std::string("wavespeed = speed / 2\n") + sine_program);
  const Outcome checked = run_dgcc({"check", "slow.claw"}, folder.path());
  EXPECT_EQ(checked.status, 1);
  EXPECT_TRUE(checked.err.starts_with("slow.claw:1:")) << checked.err;
  EXPECT_CONTAINS(solve({"slow.claw", "--steps", "1"}).err, ": warning: ");

  const auto emit = [&](const char* target) {
    return run_dgcc({"emit", "sine.claw", "--target", target, "--arch", "sm_90"}, folder.path())
        .out;
  };
  EXPECT_CONTAINS(emit("cpu"), "extern \"C\"");
  EXPECT_CONTAINS(emit("cuda"), "__global__");
  EXPECT_EQ(run_dgcc({"emit", "sine.claw", "-o", "absent/k.cpp"}, folder.path()).status, 1);
  if (!has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  EXPECT_CONTAINS(emit("ptx"), ".target sm_90");
  run_dgcc({"emit", "sine.claw", "--target", "cubin", "-o", "k.cubin"}, folder.path());
  EXPECT_TRUE(file("k.cubin").starts_with("\177ELF"));
}

TEST_F(Command, StudiesWriteTheirJson) {
  const Words cpu = {"sine.claw", "--backend=cpu", "--threads=1"};
  const Outcome converged = run_dgcc(
      {"converge", cpu[0], cpu[1], cpu[2], "--orders", "4", "--levels", "2"}, folder.path());
  EXPECT_CONTAINS(converged.out, "order 4, errors of u");
  EXPECT_GT(Json::parse(file("sine.out/convergence.json"))["levels"][1]["rates"]["u"]["l2"], 4.5);
  const Outcome timed =
      run_dgcc({"bench", cpu[0], cpu[1], cpu[2], "--seconds", "0.01"}, folder.path());
  EXPECT_CONTAINS(timed.out, "ns per node per right-hand side");
  EXPECT_GT(Json::parse(file("sine.out/bench.json"))["kernels"][0]["seconds"], 0);
}

}  // namespace
}  // namespace dgcc::testing

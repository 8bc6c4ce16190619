// What a run makes of monitors, `stop` and statistics. One program serves all.
#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>
#include <numbers>

#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

/// A wave that goes round a ring, and relaxes towards 2.
constexpr const char* relaxing_program = R"(param speed = 1
param rate = 0
param height = 1
param small = 0
param cap = 100
param where = 0.25
param from = 0
param cells = 16
state u
flux u = speed * u
source u = rate * (2 - u)
mesh = interval(0, 1, cells)
periodic left, right
initial = 2 + height * sin(2 * pi * x)
viscosity.detector = none
monitor gauge = at(u, where), total = integral(u), peak = maximum(u), residual
monitor waves = integral(1e6 * (u - 2) * exp(-60 * x)), through = integral(speed * u * normal[0], right)
monitor root = integral(sqrt(u - 1.5)), least_root = minimum(sqrt(u - 1.5))
output mean = time_average(u, from), highest = time_maximum(u)
stop = residual < small or peak > cap
)";

constexpr double two_pi = 2 * std::numbers::pi;

Program relaxing() { return Program::from_text(relaxing_program, "ring.claw"); }

Options on_cpu(Precision precision = Precision::Double) {
  Options options = options_for(Backend::Cpu);
  options.precision = precision;
  return options;
}

class Measuring : public CommandTest {
 protected:
  Measuring() { folder.write("ring.claw", relaxing_program); }

  Table monitors(const std::string& out = "ring.out") const {
    return read_csv(folder / out / "monitors.csv");
  }
  nlohmann::json summary() const { return nlohmann::json::parse(file("ring.out/summary.json")); }

  const std::string resume_ = "--restart=ring.out/checkpoint";
};

TEST_F(Measuring, TheFileHasARowForTheStartAndEachStep) {
  const Outcome outcome = solve({"ring.claw", "--set=end=0.3"});
  const Table table = monitors();
  EXPECT_TRUE(file("ring.out/monitors.csv")
                  .starts_with("t,gauge,total,peak,residual,waves,through,root,least_root\n0,"));
  std::vector<double> times = read_csv(folder / "ring.out/history.csv").column("t");
  times.insert(times.begin(), 0);
  ASSERT_EQ(table.column("t"), times);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    EXPECT_NEAR(table.at(row, "gauge"), 2 + std::cos(two_pi * times[row]), 1e-4);
    EXPECT_NEAR(table.at(row, "through"), 2 - std::sin(two_pi * times[row]), 1e-4);
    EXPECT_NEAR(table.at(row, "total"), 2, 1e-14);
    EXPECT_TRUE(std::isnan(table.at(row, "root")) && std::isnan(table.at(row, "least_root")));
  }
  EXPECT_EQ(summary()["monitors"]["gauge"], table.column("gauge").back());
  EXPECT_TRUE(summary()["monitors"]["root"].is_null());
  EXPECT_EQ(summary()["ended_by"], "end");
  EXPECT_CONTAINS(outcome.out, "monitor total = 2\n");
}

TEST_F(Measuring, ARestartGivesTheUnbrokenRunsFiles) {
  for (const std::string spacing : {"--set=frames=3", "--set=monitor.every=0.07"}) {
    const auto solve_with = [&](Words words) {
      words.insert(words.end(), {"ring.claw", "--set=end=0.3", "--set=from=0.01", spacing});
      EXPECT_EQ(solve(words).err.find("warning"), std::string::npos);
    };
    solve_with({"--out=unbroken"});
    solve_with({"--steps=20"});
    EXPECT_EQ(summary()["ended_by"], "step_limit");
    EXPECT_EQ(summary()["t"], monitors().column("t").back());
    std::filesystem::copy(folder / "ring.out/checkpoint", folder / "early",
                          std::filesystem::copy_options::overwrite_existing);
    solve_with({resume_, "--threads=2"});
    EXPECT_EQ(results("ring.out"), results("unbroken"));
    solve_with({"--restart=early"});
    EXPECT_EQ(file("ring.out/monitors.csv"), file("unbroken/monitors.csv"));
  }
  EXPECT_EQ(monitors().column("t"), (std::vector<double>{0, 0.07, 0.14, 0.21, 0.28, 0.3}));
}

TEST_F(Measuring, RowsAndFramesThatMeetTakeOneStep) {
  solve({"ring.claw", "--set=end=0.9", "--set=frames=3", "--set=monitor.every=0.1 * 3"});
  EXPECT_EQ(monitors().rows(), 4);
  EXPECT_GT(std::ranges::min(read_csv(folder / "ring.out/history.csv").column("dt")), 1e-5);
}

TEST_F(Measuring, TheFileGrowsAndSurvivesAKill) {
  const Words endless{"ring.claw", "--set=cells=2000", "--checkpoint-every=0.3"};
  Process process(solve_words(endless), folder.path());
  const auto start = std::chrono::steady_clock::now();
  const auto has_grown = [&] {
    return exists(folder / "ring.out/checkpoint") && monitors().rows() > 10;
  };
  while (!has_grown() && std::chrono::steady_clock::now() - start < std::chrono::minutes(2)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  process.signal(SIGKILL);
  process.wait();
  ASSERT_TRUE(has_grown());
  solve({"ring.claw", "--set=cells=2000", resume_, "--steps=3"});
  const std::int64_t steps = summary()["steps"];
  solve({"ring.claw", "--set=cells=2000", "--out=unbroken", "--steps=" + std::to_string(steps)});
  EXPECT_EQ(monitors().rows(), steps + 1);
  EXPECT_EQ(file("ring.out/monitors.csv"), file("unbroken/monitors.csv"));
}

TEST_F(Measuring, TheProgressLineShowsTheFirstMonitor) {
  Process process({"sh", "-c",
                   "\"$0\" ring.claw --backend=cpu --threads=1 --set=cells=2000 2>log & "
                   "until grep -q viscous log || ! kill -0 $!; do sleep 0.1; done; kill $!; wait",
                   dgcc_command()},
                  folder.path());
  process.wait();
  EXPECT_CONTAINS(file("log"), "  gauge = ");
  EXPECT_EQ(file("log").find("left"), std::string::npos);
  EXPECT_EQ(summary()["ended_by"], "interrupted");
}

TEST_F(Measuring, ARunReplacesItsOwnTableAndNoOther) {
  solve({"ring.claw", "--set=end=0.1"});
  solve({"sine.claw", "--out=ring.out"});
  EXPECT_FALSE(exists(folder / "ring.out/monitors.csv"));
  const std::string own = "t,gauge\n0,3\n0.125,2.7\n0.25,2\n";
  folder.write("ring.out/monitors.csv", own);
  solve({"sine.claw", "--out=ring.out"});
  EXPECT_CONTAINS(solve({"ring.claw", "--set=end=0.1"}, 1).err, "was not written by dgcc");
  EXPECT_EQ(file("ring.out/monitors.csv"), own);
}

TEST_F(Measuring, ACheckpointWithoutThemGainsMonitorsAndStatistics) {
  Solver earlier(Program::from_text(sine_program), on_cpu());
  earlier.advance_to(0.125);
  earlier.save_checkpoint(folder / "earlier");
  const Outcome outcome =
      solve({"ring.claw", "--set=cells=8", "--set=end=0.25", "--restart=earlier"});
  EXPECT_CONTAINS(outcome.err,
                  "ring.claw:19:15: warning: the checkpoint does not hold this, so it is taken "
                  "from t = 0.125 on");
  EXPECT_EQ(monitors().at(0, "t"), 0.125);
  const Table final = read_csv(folder / "ring.out/final.csv");
  EXPECT_NEAR(final.at(0, "mean"), 2 - std::cos(two_pi / 8) / (two_pi / 8), 1e-3);
}

TEST_F(Measuring, StopEndsARunAsASuccessAndARestartKnowsIt) {
  const Words words{"ring.claw", "--set=rate=2", "--set=small=1e-6", "--set=frames.every=2.5"};
  EXPECT_CONTAINS(solve(words).out, "the run ended because 'stop' holds");
  EXPECT_EQ(summary()["status"], "finished");
  EXPECT_EQ(summary()["ended_by"], "stop");
  const Table table = monitors();
  for (std::size_t row = 0; row < table.rows(); ++row) {
    EXPECT_NEAR(table.at(row, "residual") / std::exp(-2 * table.at(row, "t")), 1, 0.02);
    EXPECT_EQ(table.at(row, "residual") < 1e-6, row + 1 == table.rows());
  }
  EXPECT_CONTAINS(file("ring.out/solution.pvd"), R"("5" part="0" file="solution_0002.vtu")");
  const auto before = results("ring.out");
  Words again = words;
  again.push_back(resume_);
  solve(again);
  EXPECT_EQ(results("ring.out"), before);
}

TEST_F(Measuring, AStalledResidualIsReportedOnceAndOnlyWithoutAnEnd) {
  const std::string stalled = solve({"ring.claw", "--steps=6000", "--set=small=1e-6"}).err;
  EXPECT_CONTAINS(stalled, "ring.claw:20:1: warning: the residual has stopped falling");
  EXPECT_EQ(stalled.find("stopped falling"), stalled.rfind("stopped falling"));
  for (const char* other : {"--set=end=1000", "--set=rate=0.01"}) {
    solve({"ring.claw", "--steps=6000", "--set=small=1e-6", other});
    EXPECT_EQ(summary()["warnings"].size(), 0) << other;
  }
}

TEST(Stop, TheResidualIsZeroAtRoundOffInBothPrecisions) {
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    Solver solver(relaxing().with("rate", 3).with("small", 1e-30), on_cpu(precision));
    for (const double speed : {1.0, 0.0}) {
      solver.set("speed", speed);
      solver.reset();
      while (!solver.should_stop() && solver.time() < 30) solver.step();
      EXPECT_EQ(solver.latest_monitors().at(0, "residual"), 0);
      EXPECT_NEAR(solver.latest_monitors().at(0, "peak"), 2,
                  precision == Precision::Double ? 1e-12 : 2e-5);
    }
  }
}

TEST(Stop, IsReachedWhereAFastSourceSetsTheStep) {
  Solver solver(relaxing().with("rate", 3000).with("small", 1e-10), on_cpu());
  take_steps(solver, 20);
  const TemporaryFolder folder;
  solver.save_checkpoint(folder / "checkpoint");
  std::vector<double> ends;
  for (int pass = 0; pass < 2; ++pass) {
    for (int step = 0; step < 300 && !solver.should_stop(); ++step) solver.step();
    EXPECT_TRUE(solver.should_stop());
    ends.push_back(solver.time());
    solver.load_checkpoint(folder / "checkpoint");
  }
  EXPECT_EQ(ends[0], ends[1]);
}

TEST(Stop, TheNoiseOfAGasInSinglePrecisionCountsAsRoundOff) {
  Solver solver(Program::from_text(R"(
    use euler
    let bump = exp(-20 * (x - 1)^2) / 10
    mesh = interval(0, 2, 12)
    initial = gas(1.2 + bump, 2.5, 1 + bump)
    boundary default = gas(1.2, 2.5, 1)
    viscosity.detector = none
    monitor error = maximum(abs(p - 1))
    stop = residual == 0)"),
                on_cpu(Precision::Single));
  while (!solver.should_stop() && solver.time() < 10) solver.step();
  EXPECT_TRUE(solver.should_stop());
  EXPECT_LT(solver.latest_monitors().at(0, "error"), 3e-5);
}

TEST(Stop, ReadsMonitorsBetweenTheirRowsAndFollowsParams) {
  Solver solver(relaxing().with("rate", -1).with("cap", 4).with("monitor.every", 10), on_cpu());
  while (!solver.should_stop()) solver.step();
  EXPECT_NEAR(solver.time(), std::log(2), 0.01);
  EXPECT_EQ(solver.monitors().rows(), 1);
  solver.set("cap", 5);
  EXPECT_FALSE(solver.should_stop());
}

TEST(Monitors, AnObserverSeesEachStepsValuesAndAGaugeMoves) {
  Solver solver(relaxing(), on_cpu());
  solver.set("where", 0.6);
  EXPECT_CONTAINS(message_of<InputError>([&] { solver.set("where", 1.5); }),
                  "ring.claw:16:23: error: this gauge, (1.5), is outside the mesh");
  std::vector<double> seen{solver.latest_monitors().at(0, "gauge")};
  solver.advance_to(0.1, [&](const Step& step) {
    seen.push_back(solver.latest_monitors().at(0, "gauge"));
    EXPECT_NEAR(seen.back(), 2 + std::sin(two_pi * (0.6 - step.t)), 1e-4);
  });
  EXPECT_EQ(solver.monitors().column("gauge"), seen);
  solver.reset();
  EXPECT_EQ(solver.monitors().rows(), 1);
}

TEST(Monitors, ThreadsAndLanesChangeNoBitOfASumOfUnlikeTerms) {
  std::vector<std::vector<double>> found;
  for (const auto [threads, lanes] : {std::pair{1, 0}, {2, 0}, {2, 2}}) {
    Options options = on_cpu();
    options.threads = threads;
    options.lanes = lanes;
    Solver solver(relaxing().with("cells", 40001), options);
    take_steps(solver, 2);
    found.push_back(solver.monitors().column("waves"));
    EXPECT_EQ(found.back(), found.front());
  }
  EXPECT_NEAR(found[0][0] / (1e6 * two_pi / (3600 + two_pi * two_pi)), 1, 1e-13);
}

TEST(Statistics, TheAverageIsOfSecondOrderFromWithinAStep) {
  constexpr double from = 0.013;
  constexpr double end = 0.4;
  const double exact = 2 + (std::exp(-from) - std::exp(-end)) / (end - from);
  std::vector<double> errors;
  for (const int steps : {40, 80}) {
    Solver solver(relaxing()
                      .with("speed", 0)
                      .with("rate", 1)
                      .with("from", from)
                      .with("end", 100)
                      .with("integrator", "dp54"),
                  on_cpu());
    for (int step = 1; step <= steps; ++step) solver.advance_to(end * step / steps);
    // The wave's own value there is not quite 1.
    const Table there = solver.sample({{0.25}});
    errors.push_back((there.at(0, "mean") - 2) / (there.at(0, "highest") - 2) + 2 - exact);
  }
  EXPECT_NEAR(errors[0] / errors[1], 4, 0.2);
  EXPECT_LT(std::abs(errors[0]), 1e-5);
}

// Never write this file again: every later release has to take up what it holds.
TEST(Statistics, AndMonitorsCarryOnFromAKeptCheckpoint) {
  Solver solver(relaxing(), on_cpu());
  solver.load_checkpoint(source_file("tests/measuring/quarter_turn.checkpoint"));
  ASSERT_EQ(solver.time(), 0.25);
  EXPECT_TRUE(solver.warnings().empty());
  solver.advance_to(0.5);
  EXPECT_NEAR(solver.monitors().at(0, "gauge"), 3, 1e-4);
  EXPECT_NEAR(solver.sample({{0.5}}).at(0, "mean"), 2 + 4 / two_pi, 1e-3);
  EXPECT_NEAR(solver.sample({{0.25}}).at(0, "highest"), 3, 1e-4);
}

TEST(Statistics, TheMaximumIsOverAllStepsAndANewStartForgets) {
  Solver solver(relaxing(), on_cpu());
  solver.advance_to(1);
  for (const double highest : solver.state().column("highest")) EXPECT_NEAR(highest, 3, 1e-3);
  for (const double mean : solver.state().column("mean")) EXPECT_NEAR(mean, 2, 1e-4);
  solver.set("from", 1.25);
  solver.advance_to(1.5);
  EXPECT_NEAR(solver.sample({{0.25}}).at(0, "mean"), 2 - 4 / two_pi, 1e-3);
  solver.reset();
  EXPECT_NEAR(solver.sample({{0.75}}).at(0, "highest"), 1, 1e-4);
}

}  // namespace
}  // namespace dgcc::testing

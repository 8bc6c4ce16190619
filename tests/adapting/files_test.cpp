// All that reads the solution follows a mesh that adapts.
#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

constexpr int coarse_cells = 12;
constexpr int nodes_of_a_cell = 5;

Options one_thread(int refine = 0) {
  Options options = options_for(Backend::Cpu);
  options.refine = refine;
  return options;
}

Program adapted_shock(int levels = 4) {
  return Program::from_text(shock_program).with("adapt", levels);
}

/// A fan from x = 0, and a shock from x = 0.3.
double exact_shock(double x, double t) {
  return x < 0.3 + 0.5005 * t ? std::clamp(x / t, 0.001, 1.0) : 0.001;
}

TEST(AdaptedValues, GaugesAndSamplesFollowTheMesh) {
  Solver solver(adapted_shock().with("gauges.points", "line(0.005, 0.995, 100)"), one_thread());
  std::vector<Point> points;
  for (const double x : solver.gauges().column("x")) points.push_back({x});
  solver.advance_to(0.4, [&](const Step& step) {
    ASSERT_EQ(solver.gauges().column("u"), solver.sample(points).column("u")) << step.t;
  });
  // Two of them are 0.005 from the shock, which is a sixteenth of a coarse cell.
  const Table gauges = solver.gauges();
  for (std::size_t row = 0; row < gauges.rows(); ++row) {
    EXPECT_NEAR(gauges.at(row, "u"), exact_shock(gauges.at(row, "x"), 0.4), 0.03) << row;
  }
}

TEST(AdaptedValues, BoundaryGaugesAreAsDenseAsTheFinestCells) {
  const Program program = Program::from_file(source_file("tests/adapting/version_2/case.claw"));
  Solver solver(program.with("gauges.boundary", "bottom").with("adapt", 3), one_thread(1));
  solver.advance_to(0.05);
  const Table side = solver.boundary_gauges();
  ASSERT_EQ(side.rows(), 4 * (3 * 16 + 1));
  for (std::size_t row = 0; row < side.rows(); ++row) {
    const double exact = 2 + std::sin(2 * std::numbers::pi * (side.at(row, "x") - 0.05)) / 10;
    EXPECT_NEAR(side.at(row, "u"), exact, 3e-4) << row;
  }
}

TEST(AdaptedValues, AGivenStateIsRefinedLikeInitialData) {
  Solver solver(adapted_shock(), one_thread());
  solver.advance_to(0.1);
  solver.set_state([](const Point& at, std::span<double> u) { u[0] = at[0] < 0.77 ? 1 : 0.5; });
  EXPECT_NEAR(solver.sample({{0.76}}).at(0, "u"), 1, 1e-12);
  EXPECT_NEAR(solver.sample({{0.78}}).at(0, "u"), 0.5, 1e-12);
}

TEST(AdaptedValues, OnlyAMeshThatIsRoughAtItsFinestIsTooCoarse) {
  const auto warnings = [](const Program& program) {
    Solver solver(program, one_thread());
    solver.advance_to(0.05);
    std::string text;
    for (const Diagnostic& warning : solver.warnings()) text += warning.text();
    return text;
  };
  EXPECT_EQ(warnings(adapted_shock(8)), "");
  EXPECT_CONTAINS(warnings(adapted_shock(1).with("initial", "if sin(90 * x) > 0 then 2 else 0.1")),
                  "as with --refine 1 or a larger 'adapt'");
}

TEST(AdaptedValues, TheSummaryCountsWhatTheStepsShow) {
  Solver solver(adapted_shock(), one_thread());
  EXPECT_TRUE(solver.adapts());
  std::int64_t fewest = solver.elements();
  std::int64_t most = fewest;
  solver.advance_to(0.4, [&](const Step&) {
    fewest = std::min(fewest, solver.elements());
    most = std::max(most, solver.elements());
  });
  const Summary summary = solver.summary();
  EXPECT_GT(fewest, coarse_cells);
  EXPECT_EQ(summary.most_elements, most);
  EXPECT_EQ(summary.nodes, solver.state().rows());
  EXPECT_EQ(summary.nodes, summary.elements * nodes_of_a_cell);
  EXPECT_GT(summary.cell_evals, fewest * summary.rhs_evals);
  EXPECT_LT(summary.cell_evals, most * summary.rhs_evals);
  EXPECT_GT(summary.adapt_seconds.value_or(0), 0);
  EXPECT_LT(summary.adapt_seconds.value_or(0), summary.solve_seconds);
  EXPECT_FALSE(summary.adapt_volume_change);
  EXPECT_TRUE(summary.warnings.empty());

  const Summary fixed = after_steps(Solver(adapted_shock(0), one_thread()), 3);
  EXPECT_EQ(fixed.most_elements, coarse_cells);
  EXPECT_EQ(fixed.cell_evals, coarse_cells * fixed.rhs_evals);
  EXPECT_FALSE(fixed.adapt_seconds);
}

TEST(AdaptedOptions, WhatCannotWorkIsRefused) {
  Solver solver(adapted_shock(), one_thread());
  EXPECT_CONTAINS(message_of<UsageError>([&] { solver.set("adapt", 3); }), "make a new Solver");
  EXPECT_CONTAINS(message_of<InputError>([] { Solver(adapted_shock(), one_thread(17)); }),
                  "may be halved 20 times in all");
  const Program long_mesh = adapted_shock().with("mesh", "interval(0, 1, 1e6)");
  EXPECT_CONTAINS(message_of<InputError>([&] { Solver(long_mesh, one_thread(16)); }),
                  "the mesh is too large");
}

TEST(AdaptedOptions, AStudyOfConvergenceRefinesBelowTheLevels) {
  const Program program = Program::from_text(sine_program).with("adapt", 2);
  const std::vector<ConvergenceLevel> levels = converge(program, {.levels = 3}, one_thread());
  for (const ConvergenceLevel& level : levels) EXPECT_EQ(level.summary.elements, 8 << level.level);
  EXPECT_NEAR(levels.back().rates.at("u").l2, 5, 0.3);
}

TEST(AdaptedOptions, ABenchmarkCountsTheFineCells) {
  const auto stage_flops = [](const Benchmark& result) {
    return std::ranges::find(result.kernels, "stage", &Benchmark::Kernel::name)->flops;
  };
  const Program program = Program::from_text(sine_program);
  const Benchmark fixed = bench(program, {.steps = 4}, one_thread(2));
  const Benchmark adapted = bench(program.with("adapt", 2), {.steps = 4}, one_thread(2));
  EXPECT_EQ(stage_flops(adapted), stage_flops(fixed));
}

using AdaptedCheckpoints = BackendTest;
DGCC_ON_EACH_BACKEND(AdaptedCheckpoints);

TEST_P(AdaptedCheckpoints, ContinueToTheSameBitsFromAnyStep) {
  const TemporaryFolder folder;
  constexpr int steps = 40;
  Solver unbroken(adapted_shock(), options());
  const std::vector<double> first_nodes = unbroken.state().column("x");
  for (int step = 0; step < steps; ++step) {
    unbroken.save_checkpoint(folder / std::to_string(step));
    unbroken.step();
  }
  ASSERT_NE(unbroken.state().column("x"), first_nodes);
  const auto counts = [](const Summary& summary) {
    return std::tuple(summary.t, summary.rhs_evals, summary.cell_evals, summary.most_elements);
  };
  Solver resumed(adapted_shock(), options());
  for (int step = steps - 1; step >= 0; step -= simulated() ? 25 : 1) {
    resumed.load_checkpoint(folder / std::to_string(step));
    EXPECT_EQ(counts(after_steps(resumed, steps - step)), counts(unbroken.summary())) << step;
    ASSERT_EQ(resumed.state().values, unbroken.state().values) << step;
  }
}

TEST(AdaptedCheckpoint, ADifferenceIsRefusedByName) {
  const TemporaryFolder folder;
  Solver(adapted_shock(), one_thread()).save_checkpoint(folder / "adapted");
  Solver(adapted_shock(0), one_thread(1)).save_checkpoint(folder / "fixed");
  const auto refusal = [&](const char* name, const Program& program, int refine = 0) {
    Solver solver(program, one_thread(refine));
    const std::vector<double> before = solver.state().values;
    std::string message = message_of<InputError>([&] { solver.load_checkpoint(folder / name); });
    EXPECT_EQ(solver.state().values, before);
    return message;
  };
  EXPECT_CONTAINS(refusal("adapted", adapted_shock(0)), "this run has no 'adapt'");
  EXPECT_CONTAINS(refusal("adapted", adapted_shock(3)), "'adapt' to be at least 4, but it is 3");
  EXPECT_CONTAINS(refusal("adapted", adapted_shock(), 1), "it has --refine 0, but this run has");
  EXPECT_CONTAINS(refusal("adapted", adapted_shock().with("mesh", "interval(0, 1, 13)")),
                  "12 elements before it adapts, but this run's has 13");
  EXPECT_CONTAINS(refusal("adapted", adapted_shock().with("width", 2)), "element 0 near x = ");
  EXPECT_CONTAINS(refusal("fixed", adapted_shock(), 1), "only without --refine");
}

TEST(AdaptedCheckpoint, AFixedOrShallowerMeshGoesOnToRefine) {
  const TemporaryFolder folder;
  for (const int levels : {0, 1}) {
    Solver earlier(adapted_shock(levels), one_thread());
    earlier.advance_to(0.1);
    earlier.save_checkpoint(folder / "checkpoint");
    Solver solver(adapted_shock(), one_thread());
    solver.load_checkpoint(folder / "checkpoint");
    EXPECT_EQ(solver.state().column("u"), earlier.state().column("u"));
    solver.advance_to(0.4);
    for (const double x : {0.485, 0.515}) {
      EXPECT_NEAR(solver.sample({{x}}).at(0, "u"), exact_shock(x, 0.4), 0.02) << levels;
    }
  }
}

// Never write this file again: every later release has to read it as it is.
TEST(AdaptedCheckpoint, Version2StillLoads) {
  Solver solver(Program::from_file(source_file("tests/adapting/version_2/case.claw")),
                one_thread());
  solver.load_checkpoint(source_file("tests/adapting/version_2/checkpoint"));
  EXPECT_EQ(solver.time(), 0.125);
  EXPECT_GT(solver.elements(), 32);
  for (const double t : {0.125, 0.15}) {
    solver.advance_to(t);
    EXPECT_LT(solver.summary().errors.at("u").linf, 2e-3);
  }
}

using AdaptedFiles = CommandTest;

TEST_F(AdaptedFiles, ARunWritesItsLastMesh) {
  EXPECT_CONTAINS(solve({"shock.claw", "--set=adapt=4"}).out, "elements; adapting took");
  const Table last = read_csv(folder / "shock.out/final.csv");
  const std::vector<double> x = last.column("x");
  EXPECT_TRUE(std::ranges::is_sorted(x, [](double a, double b) { return a + 1e-12 < b; }));
  const std::string summary = file("shock.out/summary.json");
  EXPECT_CONTAINS(summary, "\"nodes\": " + std::to_string(last.rows()) + ",");
  for (const char* key : {"most_elements", "cell_evals", "adapt_seconds"})
    EXPECT_CONTAINS(summary, key);
}

TEST_F(AdaptedFiles, TellWhatShoresCostAndLeaveAProgramItsNames) {
  Solver solver(Program::from_text(R"(
      use shallow_water
      field bed = x^2
      mesh = interval(-1, 1, 10)
      initial = water(max(0.4 + 0.2 * x - bed, 0), 0)
      boundary default = wall
      end = 0.5
      adapt = 3
      output level = h + bed)"),
                one_thread());
  const Summary summary = solver.run({.folder = folder / "out"}).summary;
  const Summary::Integral volume = summary.integrals.at("h");
  EXPECT_NEAR(summary.adapt_volume_change.value_or(NAN), volume.final - volume.initial, 1e-13);
  EXPECT_CONTAINS(file("out/summary.json"), "adapt_volume_change");
  EXPECT_CONTAINS(file("out/solution_0001.vtu"), R"(type="UInt8" Name="level_")");
}

TEST_F(AdaptedFiles, ALackOfMemoryIsToldOnce) {
  if (mallinfo2().uordblks == 0) GTEST_SKIP() << "a sanitizer needs all of the address space";
  Words words = solve_words({"shock.claw", "--set=adapt=20", "--set=adapt.level=20", "--steps=20"});
  words.insert(words.begin(), {"prlimit", "--as=1200000000"});
  const Outcome outcome = Process(words, folder.path()).wait();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  const std::string warning = "there was no memory for more";
  EXPECT_CONTAINS(outcome.err, warning);
  EXPECT_EQ(outcome.err.find(warning), outcome.err.rfind(warning));
  EXPECT_CONTAINS(file("shock.out/summary.json"), warning);
}

TEST_F(AdaptedFiles, AFrameThatFailsTakesTheSolveBackToItsMesh) {
  solve({"shock.claw", "--set=adapt=4", "--out=unbroken"});
  Solver solver(adapted_shock(), one_thread());
  std::vector<double> at_frame;
  const auto observer = [&](const Step& step) {
    std::filesystem::create_directory(folder / "out/.solution_0001.vtu.dgcc-partial");
    if (step.t == 0.1) at_frame = solver.state().values;
  };
  EXPECT_THROW(solver.run({.folder = folder / "out", .observer = observer}), InputError);
  EXPECT_EQ(solver.state().values, at_frame);
  solver.run({.folder = folder / "again"});
  for (const std::string name : {"history.csv", "solution_0001.vtu", "solution_0004.vtu"}) {
    EXPECT_TRUE(file("again/" + name) == file("unbroken/" + name)) << name;
  }
}

}  // namespace
}  // namespace dgcc::testing

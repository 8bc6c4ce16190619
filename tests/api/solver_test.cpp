#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <fstream>
#include <future>
#include <numbers>

#include "tests/api/cases.h"
#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"
#include "tests/common/programs.h"

namespace dgcc::testing {
namespace {

double sine_at(double x) { return 2 + std::sin(2 * std::numbers::pi * x); }

using Library = BackendTest;
DGCC_ON_EACH_BACKEND(Library);

TEST_P(Library, AdvancesObservesAndSamples) {
  Solver solver(sine(), options());
  std::vector<Step> steps = {solver.step()};
  solver.advance_to(0.05, [&](const Step& step) { steps.push_back(step); });
  EXPECT_EQ(solver.time(), 0.05);
  double t = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    EXPECT_EQ(steps[i].number, i + 1);
    EXPECT_NEAR(steps[i].t, t += steps[i].dt, 1e-15);
  }

  const std::vector<Point> points = {{0.7}, {0}, {0.125}, {1}};
  const Table samples = solver.sample(points);
  EXPECT_EQ(samples.columns, std::vector<std::string>({"x", "u", "twice", "nu"}));
  for (std::size_t row = 0; row < points.size(); ++row) {
    EXPECT_EQ(samples.at(row, "x"), points[row][0]);
    EXPECT_NEAR(samples.at(row, "u"), sine_at(points[row][0] - 0.05), 2e-3);
    EXPECT_EQ(samples.at(row, "twice"), 2 * samples.at(row, "u"));
  }
}

TEST_P(Library, TakesAStateFromAFunctionAndGivesItBack) {
  Solver solver(sine(), options());
  solver.set_state([](const Point& at, std::span<double> state) { state[0] = std::pow(at[0], 3); },
                   0.125);
  EXPECT_EQ(solver.time(), 0.125);
  const Table state = solver.state();
  ASSERT_EQ(state.rows(), 8 * 5);
  for (std::size_t row = 0; row < state.rows(); ++row) {
    EXPECT_NEAR(state.at(row, "u"), std::pow(state.at(row, "x"), 3), 1e-14);
  }
  EXPECT_NEAR(solver.summary().integrals.at("u").initial, 0.25, 1e-14);
}

TEST_P(Library, ChangesAParamWithoutCompiling) {
  Solver solver(sine(), options());
  solver.advance_to(0.03);
  solver.set("speed", -1);
  solver.advance_to(0.06);
  EXPECT_NEAR(solver.sample({{0.5}}).at(0, "u"), sine_at(0.5), 2e-3);
  EXPECT_TRUE(Solver(sine().with("speed", "sqrt(7)"), options()).summary().cache_hit);
}

TEST(Solver, RefusesToSetWhatNeedsOtherKernelsOrAnotherMesh) {
  Solver solver(Program::from_text(shock_program), cpu());
  for (const char* name : {"order", "width", "initial"}) {
    EXPECT_CONTAINS(message_of<UsageError>([&] { solver.set(name, 2); }), "make a new Solver");
  }
  EXPECT_THROW(solver.set("height", NAN), UsageError);
  EXPECT_THROW(solver.set("hieght", 2), InputError);
  solver.set("height", 2);
  solver.set("end", 0.01);
  EXPECT_EQ(solver.end(), 0.01);
  EXPECT_NEAR(solver.summary().volume, 1, 1e-14);
  EXPECT_NEAR(solver.sample({{0.1}}).at(0, "u"), 2, 1e-12);
}

TEST(Solver, TakesAMeshFromArrays) {
  Options options = cpu();
  options.mesh_arrays = MeshArrays{.dim = 1,
                                   .points = {{2}, {0}, {0.5}},
                                   .cells = {{2, 0}, {1, 2}},
                                   .boundaries = {{"left", {{1}}}, {"right", {{0}}}}};
  options.refine = 1;
  const Summary summary = Solver(sine(), options).summary();
  EXPECT_EQ(summary.elements, 4);
  EXPECT_NEAR(summary.volume, 2, 1e-14);
}

TEST(Solver, ErrorsAreTypedAndCarryTheirPlace) {
  try {
    const Solver solver(
        Program::from_text("state u\nflux u = v\nmesh = interval(0, 1, 4)", "a.claw"));
    FAIL();
  } catch (const InputError& error) {
    const Place& place = error.diagnostics().at(0).place;
    EXPECT_EQ(std::tie(place.file, place.line, place.column), std::tuple("a.claw", 2, 10));
  }
  Solver solver(sine(), cpu());
  EXPECT_CONTAINS(message_of<InputError>([&] { solver.sample({{0.5}, {1.5}}); }), "point 1, (1.5)");
  EXPECT_THROW(solver.sample({{NAN}}), InputError);
  EXPECT_THROW(solver.state().column("v"), UsageError);
  solver.advance_to(0.25);
  EXPECT_THROW(solver.step(), UsageError);
  EXPECT_THROW(solver.advance_to(0.1), UsageError);
  EXPECT_THROW(Solver(sine(), {.threads = -1}), UsageError);
}

TEST(Solver, KeepsTheLastGoodStateAfterABlowUp) {
  Solver solver(Program::from_text(shock_program).with("growth", 50), cpu());
  EXPECT_THROW(solver.advance_to(1), SolutionError);
  EXPECT_NEAR(solver.time(), 1 / 50.0, 0.01);  // Of u' = 50 u^2 from 1.
  EXPECT_TRUE(
      std::ranges::all_of(solver.state().column("u"), [](double u) { return std::isfinite(u); }));
}

TEST(Solver, AFunctionThatThrowsLeavesTheStateAsItWas) {
  Solver solver(sine(), cpu());
  solver.advance_to(0.1);
  EXPECT_THROW(
      solver.set_state([](const Point&, std::span<double>) { throw std::range_error(""); }),
      std::range_error);
  EXPECT_EQ(solver.time(), 0.1);
}

TEST(Solver, ASecondRunCarriesOnWhereTheFirstWasInterrupted) {
  const TemporaryFolder folder;
  Solver solver(sine(), cpu());
  EXPECT_EQ(solver.run({.folder = folder / "a", .interrupted = [] { return true; }}).ending,
            RunResult::Ending::Interrupted);
  EXPECT_EQ(solver.run({.folder = folder / "a", .steps = 1}).summary.steps, 2);
  EXPECT_EQ(solver.run({.folder = folder / "b"}).ending, RunResult::Ending::Finished);
  EXPECT_EQ(read_file(folder / "b/solution_0000.vtu"), read_file(folder / "a/solution_0000.vtu"));
  EXPECT_TRUE(read_file(folder / "b/history.csv").starts_with(read_file(folder / "a/history.csv")));
}

TEST(Solver, NeitherPrintsNorTouchesSignals) {
  const TemporaryFolder folder;
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  Solver solver(sine(), cpu());
  solver.run({.folder = folder / "out"});
  EXPECT_THROW(solver.load_checkpoint(folder.write("bad", "\x89HDF\r\n")), InputError);
  const std::string printed = ::testing::internal::GetCapturedStderr();
  EXPECT_EQ(printed + ::testing::internal::GetCapturedStdout(), "");
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2}) {
    struct sigaction action = {};
    sigaction(number, nullptr, &action);
    EXPECT_TRUE(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) << number;
  }
}

TEST_P(Library, SolversOnSeveralThreadsAgreeWithOneAlone) {
  const TemporaryFolder folder;
  const auto solve = [&](int index) {
    Solver solver(sine().with("speed", index % 2 == 0 ? 1 : -1), options());
    solver.run({.folder = folder / std::to_string(index), .steps = 3});
    return solver.state().values;
  };
  std::vector<std::future<std::vector<double>>> results;
  for (int i = 0; i < 4; ++i) results.push_back(std::async(std::launch::async, solve, i));
  const std::vector<std::vector<double>> alone = {solve(4), solve(5)};
  EXPECT_NE(alone[0], alone[1]);
  for (int i = 0; i < 4; ++i) EXPECT_EQ(results[i].get(), alone[i % 2]);
}

/// Bytes in use on the heap, and mappings: compiled code lives in mappings of its own.
std::pair<long, long> memory_in_use() {
  std::ifstream maps("/proc/self/maps");
  const long mappings = std::count(std::istreambuf_iterator<char>(maps), {}, '\n');
  return {mallinfo2().uordblks + mallinfo2().hblkhd, mappings};
}

TEST(Solver, AThousandComeAndGoWithoutGrowingMemory) {
  const Program program = sine();
  const auto cycle = [&](int count) {
    for (int i = 0; i < count; ++i) Solver(program.with("speed", 1 + i), cpu()).step();
  };
  cycle(50);
  const auto before = memory_in_use();
  cycle(1000);
  const auto after = memory_in_use();
  EXPECT_LT(after.first - before.first, 64 * 1000);
  EXPECT_LT(after.second - before.second, 100);
}

}  // namespace
}  // namespace dgcc::testing

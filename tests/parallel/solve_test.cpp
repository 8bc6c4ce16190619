#include <fmt/core.h>

#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "tests/common/backends.h"
#include "tests/common/command.h"
#include "tests/mesh/support/msh_file.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

/// Jumps that cut through cells, and so strong that the pressure would turn negative unlimited.
constexpr const char* blast = R"(
use euler
initial = if norm(pos) < 0.47 or x > 0.93
  then gas(1, 0 * pos, 1000) else gas(0.125, 0 * pos, 0.01)
boundary default = wall
order = 3
end = 1
)";

constexpr const char* periodic_square = R"(
mesh = rectangle([0, 0], [1, 1], [7, 7], triangle)
periodic left, right
periodic bottom, top
)";

class SharedSolve : public MpiTest {
 protected:
  void write_case(const std::string& mesh) const {
    folder_.write("case.claw", blast + mesh);
    std::string points = "x,y,z\n";
    for (int i = 0; i <= 200; ++i) {
      points += fmt::format("{},{},{}\n", i / 200.0, i * 37 % 201 / 200.0, i * 83 % 201 / 200.0);
    }
    folder_.write("points.csv", points);
  }

  /// Gives the output folder's name.
  std::string solve(int ranks, int steps, Words more = {"--backend", "cpu"},
                    const Environment& environment = {}) {
    const Words usual = next_arguments(steps);
    more.insert(more.end(), usual.begin(), usual.end());
    return expect_solved(run(ranks, more, environment), ranks);
  }

  /// The same on ranks that each have their own variables and options.
  std::string solve_each(int steps, const std::vector<Words>& own) {
    return expect_solved(run_each(next_arguments(steps), own), static_cast<int>(own.size()));
  }

  nlohmann::json summary(const std::string& out) const {
    return nlohmann::json::parse(read_file(folder_ / out / "summary.json"));
  }

  void expect_agreement(const std::string& a, const std::string& b) const {
    for (const char* file : {"samples.csv", "history.csv"}) {
      const Table first = read_csv(folder_ / a / file);
      const Table second = read_csv(folder_ / b / file);
      ASSERT_EQ(first.rows(), second.rows());
      for (const std::string& name : first.columns) {
        double size = 0;
        double difference = 0;
        for (std::size_t row = 0; row < first.rows(); ++row) {
          size = std::max(size, std::abs(first.at(row, name)));
          const double apart = std::abs(first.at(row, name) - second.at(row, name));
          if (!(apart <= difference)) difference = apart;
        }
        EXPECT_LE(difference, 1e-10 * size) << name << " in " << b << "/" << file;
      }
    }
    const auto energy = [&](const std::string& out) {
      return summary(out)["integrals"]["E"]["final"].get<double>();
    };
    EXPECT_NEAR(energy(b) / energy(a), 1, 1e-12);
  }

  void expect_agreement_on_any_ranks(int steps) {
    const std::string alone = solve(1, steps);
    EXPECT_GT(summary(alone)["max_viscosity"], 0);
    for (const int ranks : {2, 3, 5}) expect_agreement(alone, solve(ranks, steps));
  }

  Outcome last_;

 private:
  Words next_arguments(int steps) {
    out_ = fmt::format("out{}", runs_++);
    return {"case.claw", "--steps",    std::to_string(steps), "--out", out_,
            "--sample",  "points.csv", "--threads",           "1"};
  }

  std::string expect_solved(const Outcome& outcome, int ranks) {
    last_ = outcome;
    EXPECT_EQ(last_.status, 0) << last_.err;
    EXPECT_EQ(summary(out_)["ranks"], ranks);
    return out_;
  }

  int runs_ = 0;
  std::string out_;
};

TEST_F(SharedSolve, AgreeOnPeriodicTriangles) {
  write_case(periodic_square);
  expect_agreement_on_any_ranks(30);
}

TEST_F(SharedSolve, AgreeOnUnitsAndMeasurements) {
  write_case("");
  // Only some ranks are fed, and they feed a variable that nothing gave a size.
  folder_.write("case.claw", R"(state E, seed
    param speed = initial_wavespeed / 2 + domain_size
    flux E = speed * E
    flux seed = seed^2
    source E = if x < 0.2 then 1e-50 else 0
    mesh = interval(0, 1, 12)
    initial = state(0, if x > 0.9 then 1 else 0)
    boundary default = initial
    end = 1)");
  const Words single{"--backend", "cpu", "--precision", "single"};
  const std::string alone = solve(1, 20, single);
  EXPECT_NEAR(summary(alone)["integrals"]["E"]["final"].get<double>() /
                  summary(alone)["t"].get<double>() / 2e-51,
              1, 0.05);
  expect_agreement(alone, solve(3, 20, single));
}

TEST_F(SharedSolve, AgreeOnPeriodicTetrahedra) {
  write_case(
      "mesh = box([0, 0, 0], [1, 1, 1], [4, 3, 2], tet)\nperiodic left, right\nperiodic back, "
      "front\n");
  expect_agreement_on_any_ranks(12);
}

TEST_F(SharedSolve, AgreeOnHexesWithOneCellAcrossAPeriod) {
  write_case(
      "mesh = box([0, 0, 0], [1, 1, 1], [5, 4, 1], hex)\nperiodic left, right\nperiodic back, "
      "front\n");
  expect_agreement_on_any_ranks(12);
}

TEST_F(SharedSolve, AgreeOnCurvedTrianglesAndQuads) {
  if (!has_gmsh()) GTEST_SKIP() << "Gmsh is not installed";
  run_gmsh("annulus.geo", "order = 2; quads = 2; cells = 3;", folder_);
  write_case("mesh = \"mesh1.msh\"\n");
  std::string points = "x,y\n";
  for (int i = 0; i < 200; ++i) {
    points +=
        fmt::format("{},{}\n", (1.1 + i / 250.0) * std::cos(i), (1.1 + i / 250.0) * std::sin(i));
  }
  folder_.write("points.csv", points);
  expect_agreement_on_any_ranks(30);
}

TEST_F(SharedSolve, OneElementEachWorksAndFewerIsRefused) {
  write_case("mesh = interval(0, 1, 3)\nperiodic left, right\n");
  const std::string alone = solve(1, 20);
  const std::string shared = solve(3, 20);
  expect_agreement(alone, shared);
  EXPECT_EQ(read_file(folder_ / alone / "final.csv"), read_file(folder_ / shared / "final.csv"));

  const Outcome outcome = run(4, {"case.claw"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "more ranks (4) than elements (3)"), 1) << outcome.err;
}

TEST_F(SharedSolve, ACheckpointContinuesOnAnyNumber) {
  write_case(periodic_square);
  const std::string unbroken = solve(1, 30);
  const std::string half = solve(3, 15);
  for (const int ranks : {2, 1}) {
    expect_agreement(unbroken,
                     solve(ranks, 15, {"--backend", "cpu", "--restart", half + "/checkpoint"}));
  }
}

TEST_F(SharedSolve, WriteOneSetOfResultsAndCompileOnce) {
  write_case(periodic_square);
  const std::string alone = solve(1, 5);
  const std::string out = solve(3, 5, {"--backend", "cpu"}, {{"DGCC_CACHE", folder_ / "cache"}});
  EXPECT_EQ(occurrences(last_.out, "results in"), 1) << last_.out;
  EXPECT_EQ(occurrences(read_file(folder_ / out / "solution.pvd"), ".pvtu"), 2);
  EXPECT_EQ(read_file(folder_ / out / "final.png"), read_file(folder_ / alone / "final.png"));

  // Every rank asked for the same kernels.
  solve(1, 1, {"--backend", "cpu"}, {{"DGCC_CACHE", folder_ / "cache1"}});
  const auto entries = [&](const char* name) {
    return std::distance(std::filesystem::recursive_directory_iterator(folder_ / name), {});
  };
  EXPECT_EQ(entries("cache"), entries("cache1"));
}

TEST_F(SharedSolve, EachTakesItsOwnGpu) {
  if (!has_cuda()) GTEST_SKIP() << "this build has no CUDA";
  write_case(periodic_square);
  expect_agreement(solve(1, 10), solve(3, 10, {"--backend", "cuda"}, {{"SIMGPU_DEVICES", "2"}}));
  EXPECT_EQ(occurrences(last_.out, "2 ranks share one GPU"), 1) << last_.out;
  solve(2, 0, {}, {{"SIMGPU_DEVICES", "2"}});
  EXPECT_EQ(occurrences(last_.out, "back end: cuda"), 1) << last_.out;
  EXPECT_EQ(occurrences(last_.out, "share"), 0) << last_.out;
}

TEST_F(SharedSolve, AgreeWithDifferentLanes) {
  write_case(periodic_square);
  const std::string alone = solve(1, 30);
  EXPECT_GT(summary(alone)["max_viscosity"], 0);
  const Words usual{"--backend", "cpu"}, narrow{"--backend", "cpu", "--lanes", "1"};
  expect_agreement(alone, solve_each(30, {usual, narrow, usual}));
}

TEST_F(SharedSolve, AgreeWithDifferentLanesOnGpus) {
  if (!has_cuda()) GTEST_SKIP() << "this build has no CUDA";
  write_case(periodic_square);
  expect_agreement(solve(1, 5), solve_each(5, {{}, {"--lanes", "3"}}));
  EXPECT_EQ(occurrences(last_.out, "back end: cuda"), 1) << last_.out;
}

TEST_F(SharedSolve, AllTakeTheCpuIfOneHasTo) {
  if (!has_cuda() || on_real_gpu()) GTEST_SKIP() << "needs the simulated device";
  write_case(periodic_square);
  const std::string alone = solve(1, 10);
  for (const auto& [lack, reason] :
       {std::pair{"SIMGPU_DEVICES=0", "on rank 1, the NVIDIA driver finds no CUDA device"},
        {"SIMGPU_MEMORY_MB=0", "out of memory on GPU 0"}}) {
    const std::string out = solve_each(10, {{}, {lack}});
    EXPECT_EQ(summary(out)["backend"], "cpu");
    EXPECT_EQ(occurrences(last_.out, reason), 1) << last_.out;
    expect_agreement(alone, out);
  }
}

TEST_F(SharedSolve, AFaultInOneRanksCellsEndsAllWithOneMessage) {
  const std::string law =
      "state u\nflux u = u\nmesh = interval(0, 1, 12)\nboundary default = self\nend = 2\n";
  folder_.write("grows.claw", law + "source u = u^2\ninitial = if x > 0.9 then 20 else 0\n");
  const Outcome blown = run(3, {"grows.claw", "--backend", "cpu"});
  EXPECT_EQ(blown.status, 3);
  EXPECT_EQ(occurrences(blown.err, "error:"), 1) << blown.err;
  EXPECT_TRUE(std::filesystem::exists(folder_ / "grows.out/checkpoint"));

  folder_.write("bad.claw", law + "initial = sqrt(0.9 - x)\n");
  const Outcome refused = run(3, {"bad.claw", "--backend", "cpu"});
  EXPECT_EQ(refused.status, 1);
  EXPECT_EQ(occurrences(refused.err, "error:"), 1) << refused.err;
}

TEST_F(SharedSolve, ASignalToOneStopsAllAtACheckpoint) {
  write_case(periodic_square);
  Process job =
      start(3, {"sh", "-c", R"(echo $$ > "pid$OMPI_COMM_WORLD_RANK$PMI_RANK"; exec "$@")", "sh",
                dgcc_command(), "case.claw", "--backend", "cpu", "--set", "end=1e6"});
  for (int wait = 0; wait < 2000 && !std::filesystem::exists(folder_ / "case.out/history.csv");
       ++wait) {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  ASSERT_EQ(kill(std::stoi(read_file(folder_ / "pid2")), SIGINT), 0);
  const Outcome outcome = job.wait();
  EXPECT_EQ(outcome.status, 128 + SIGINT);
  EXPECT_EQ(occurrences(outcome.err, "to resume"), 1) << outcome.err;
  solve(2, 1, {"--backend", "cpu", "--restart", "case.out/checkpoint"});
}

TEST_F(SharedSolve, APieceThatCannotBeWrittenTakesAllBackToItsFrame) {
  namespace fs = std::filesystem;
  folder_.write("case.claw",
                "state u\nflux u = u\nmesh = interval(0, 1, 12)\nboundary default = self\n"
                "initial = x\nend = 10\nframes = 10000\n");
  Process job = start(2, {dgcc_command(), "case.claw", "--backend", "cpu", "--threads", "1"});
  const fs::path out = folder_ / "case.out";
  for (int wait = 0; wait < 20000 && !exists(out / "history.csv"); ++wait) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  // A folder under the hidden name of a piece that is still to come fails that one write.
  int number = 5;
  const auto piece = [&] { return fmt::format("solution_{:04}_1.vtu", number); };
  std::error_code taken;
  while (!create_directory(out / ("." + piece() + ".dgcc-partial"), taken) ||
         exists(out / piece())) {
    ASSERT_LT(number *= 2, 10000);
  }
  const Outcome outcome = job.wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "cannot write 'case.out/" + piece()), 1) << outcome.err;
  EXPECT_EQ(occurrences(outcome.err, fmt::format("t = {:.6g} is saved", number / 1000.0)), 1);
  EXPECT_EQ(run(2, {"case.claw", "--backend=cpu", "--restart=case.out", "--steps=0"}).status, 0);
  EXPECT_TRUE(exists(out / piece()));
}

TEST_F(SharedSolve, TheLibraryTakesACallersCommunicator) {
  const Outcome outcome = start(4, {DGCC_BINARY_DIR "/tests/parallel/programs/mpi_client"}).wait();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(occurrences(outcome.out, "speed 1 on 2 ranks: u = 1.000"), 2) << outcome.out;
  EXPECT_EQ(occurrences(outcome.out, "speed -1 on 2 ranks: u = -1.000"), 2) << outcome.out;
}

TEST_F(SharedSolve, InTheLibraryAllRanksGetTheFaultOfOne) {
  const Outcome outcome =
      start(2, {DGCC_BINARY_DIR "/tests/parallel/programs/mpi_client", "differ"}).wait();
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const char* line : {"solver caught absent.msh", "check caught absent.msh",
                           "'speed' is 0 on rank 0, but 1 on rank 1", "'order' shapes the mesh",
                           "the time to advance to is 0 on rank 0, but 1 on rank 1",
                           "the list of points to sample differs", "then u = 1.000"}) {
    EXPECT_EQ(occurrences(outcome.out, line), 2) << line << " in " << outcome.out;
  }
}

}  // namespace
}  // namespace dgcc::testing

#include <chrono>
#include <cmath>
#include <csignal>
#include <numbers>
#include <random>
#include <thread>

#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

namespace fs = std::filesystem;

class GaugeTables : public CommandTest {
 protected:
  GaugeTables() {
    folder.write("buoys.csv", "name;X (m)\nnear;0,11\nfar;0,9\n");
    folder.write("case.claw", R"(use "shock.claw"
gauges.points = "buoys.csv", line(0.2, 0.8, 200), 0.35
gauges.every = step
gauges.boundary = right, left
)");
  }

  void expect_tables_of_unbroken(const std::string& out) const {
    for (const std::string name : {"/gauges.csv", "/boundary.csv"}) {
      EXPECT_TRUE(file(out + name) == file("unbroken" + name)) << out + name;
    }
  }

  static std::vector<double> times_in(const Table& table) {
    std::vector<double> times = table.column("t");
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
  }
};

TEST_F(GaugeTables, FollowAnExactSolutionAtEachStepOrFrame) {
  solve({"sine.claw", "--set", "gauges.points=buoys.csv", "--set", "gauges.every=step", "--set",
         "gauges.boundary=left", "--set", "frames=2"});
  const Table table = read_csv(folder / "sine.out/gauges.csv");
  EXPECT_EQ(table.columns, Words({"t", "gauge", "x", "u", "twice", "nu"}));
  std::vector<double> times = read_csv(folder / "sine.out/history.csv").column("t");
  times.insert(times.begin(), 0);
  ASSERT_EQ(table.rows(), 2 * times.size());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double x = row % 2 == 0 ? 0.11 : 0.9;
    const double u = 2 + std::sin(2 * std::numbers::pi * (x - times[row / 2]));
    EXPECT_EQ(table.at(row, "t"), times[row / 2]);
    EXPECT_EQ(table.at(row, "gauge"), row % 2);
    EXPECT_EQ(table.at(row, "x"), x);
    EXPECT_NEAR(table.at(row, "u"), u, 1e-4);
    EXPECT_NEAR(table.at(row, "twice"), 2 * u, 2e-4);
  }
  const Table side = read_csv(folder / "sine.out/boundary.csv");
  EXPECT_EQ(side.column("t"), std::vector({0.0, 0.125, 0.25}));
  EXPECT_EQ(side.at(2, "normal_x"), -1);
  EXPECT_NEAR(side.at(2, "u"), 1, 1e-4);

  solve({"sine.claw", "--set", "gauges.points=0.5"});
  EXPECT_EQ(read_csv(folder / "sine.out/gauges.csv").column("t"), std::vector({0.0, 0.25}));
  EXPECT_FALSE(exists(folder / "sine.out/boundary.csv"));
}

TEST_F(GaugeTables, ARestartHasNoRowTwiceAndNoneMissing) {
  solve({"case.claw", "--out=unbroken"});
  solve({"case.claw", "--steps=3"});
  const double stopped = read_csv(folder / "case.out/history.csv").column("t").back();
  EXPECT_EQ(times_in(read_csv(folder / "case.out/boundary.csv")), std::vector({0.0, stopped}));
  fs::copy(folder / "case.out/checkpoint", folder / "early");
  solve({"case.claw", "--restart=case.out", "--steps=30"});
  solve({"case.claw", "--restart=case.out", "--out=elsewhere"});
  expect_tables_of_unbroken("elsewhere");

  // A kill may leave part of a row.
  folder.write("case.out/gauges.csv", file("case.out/gauges.csv") + "0.3,0,0.");
  for (const char* restart : {"--restart=early", "--restart=case.out"}) {
    EXPECT_EQ(solve({"case.claw", restart}).err.find("starts again"), std::string::npos);
    expect_tables_of_unbroken("case.out");
  }
}

TEST_F(GaugeTables, SurviveAKill) {
  solve({"case.claw", "--refine=2", "--out=unbroken"});
  const auto whole = fs::file_size(folder / "unbroken/gauges.csv");
  std::mt19937 random(3);
  for (int trial = 0; trial < 3; ++trial) {
    fs::remove_all(folder / "case.out");
    Process process(solve_words({"case.claw", "--refine=2", "--checkpoint-every=1e-9"}),
                    folder.path());
    const auto wanted = whole / 20 + random() % (whole / 4);
    std::error_code absent;
    for (int wait = 0; wait < 60000; ++wait) {
      if (fs::file_size(folder / "case.out/gauges.csv", absent) > wanted && !absent) break;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    process.signal(SIGKILL);
    process.wait();
    solve({"case.claw", "--refine=2", "--restart=case.out"});
    expect_tables_of_unbroken("case.out");
  }
}

TEST_F(GaugeTables, AFailedWriteLeavesACheckpointThatLosesNoRow) {
  solve({"case.claw", "--out=unbroken"});
  Solver solver(Program::from_file(folder / "case.claw"), options_for(Backend::Cpu));
  const auto obstruct = [&](const Step&) {
    fs::create_directory(folder / "case.out/.solution_0002.vtu.dgcc-partial");
  };
  EXPECT_THROW(solver.run({.folder = folder / "case.out", .observer = obstruct}), InputError);
  solve({"case.claw", "--restart=case.out"});
  expect_tables_of_unbroken("case.out");

  // Few rows are written at once, and many in the background.
  for (const std::string count : {"100", "300"}) {
    const std::string points = "--set=gauges.points=line(0, 1, " + count + ")";
    solve({"case.claw", points, "--out=unbroken"});
    Words words = solve_words({"case.claw", points});
    words.insert(words.begin(), {"prlimit", "--fsize=200000"});
    const Outcome outcome = Process(words, folder.path()).wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_CONTAINS(outcome.err, "cannot write 'case.out/gauges.csv'");
    solve({"case.claw", points, "--restart=case.out"});
    expect_tables_of_unbroken("case.out");
  }
}

TEST_F(GaugeTables, NeverReplaceWhatCouldBeLost) {
  solve({"case.claw", "--steps=3"});
  std::string edited = file("case.out/gauges.csv");
  edited.replace(edited.find("0.11"), 4, "0.12");
  folder.write("case.out/gauges.csv", edited);
  EXPECT_CONTAINS(solve({"case.claw", "--restart=case.out", "--steps=1"}).err,
                  "the file that was there is now 'gauges.previous.csv'");
  EXPECT_EQ(file("case.out/gauges.previous.csv"), edited);
  EXPECT_EQ(times_in(read_csv(folder / "case.out/gauges.csv")).size(), 2);

  solve({"shock.claw", "--restart=case.out", "--out=case.out"});
  EXPECT_TRUE(exists(folder / "case.out/gauges.csv"));

  folder.write("case.out/gauges.csv", "t,gauge,level\n0,1,2\n");
  EXPECT_CONTAINS(solve({"case.claw"}, 1).err, "gauges.csv' was not written by dgcc");
  solve({"shock.claw", "--out=case.out"});
  EXPECT_EQ(file("case.out/gauges.csv"), "t,gauge,level\n0,1,2\n");
}

TEST_F(GaugeTables, FaultsAreFoundAtTheirPlaceBeforeTheRun) {
  folder.write("far.csv", "x\n0.5\n\n7\n");
  for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
           {"gauges.points = 0.5, line(0, 2, 3)",
            "bad.claw:2:22: error: gauge 3, (2), is outside the mesh, which spans (0) to (1)"},
           {"gauges.points = \"far.csv\"", "far.csv:4: error: gauge 1, (7), is outside"},
           {"gauges.points = \"none.csv\"", "bad.claw:2:17: error: there is no file '"},
           {"gauges.points = line(0, 1)", "'line' takes its two ends and the number of points"},
           {"gauges.points = line(0, 1, 1)", "a whole number from 2 to"},
           {"gauges.points = line(0, lenght, 9)", "bad.claw:2:25: error: unknown name 'lenght'"},
           {"gauges.points = plane(0, 1, 1, [2, 2])", "a 1D mesh has no plane"},
           {"gauges.points = u", "bad.claw:2:17: error: "},
           {"gauges.points = 0.5; gauges.every = 3", "must be one of frame, step"},
           {"gauges.every = step", "'gauges.points', which is not given"},
           {"gauges = \"far.csv\"", "did you mean 'gauges.points'?"},
           {"gauges.boundary = left, foil",
            "bad.claw:2:25: error: there is no boundary 'foil'; the mesh's boundaries are 'left'"},
           {"gauges.boundary = [1, 2]", "takes boundaries' names or numbers"}}) {
    folder.write("bad.claw", "use \"shock.claw\"\n" + line + "\n");
    EXPECT_CONTAINS(message_of<InputError>([&] { check(Program::from_file(folder / "bad.claw")); }),
                    message);
  }
  solve({"shock.claw", "--set=gauges.points=far.csv"}, 1);
  EXPECT_FALSE(exists(folder / "shock.out"));
}

TEST_F(GaugeTables, TheLibraryMovesThemWithAParam) {
  const Program program = Program::from_text(std::string(sine_program) +
                                             "fn line(a) = a / 4\ngauges.points = line(speed)\n");
  Solver solver(program, options_for(Backend::Cpu));
  EXPECT_NEAR(solver.gauges().at(0, "u"), 3, 1e-4);
  solver.set("speed", 3);
  EXPECT_EQ(solver.gauges().at(0, "x"), 0.75);
  EXPECT_NEAR(solver.gauges().at(0, "u"), 1, 1e-4);
  EXPECT_CONTAINS(message_of<InputError>([&] { solver.set("speed", 5); }), "outside the mesh");
  EXPECT_EQ(solver.gauges().at(0, "x"), 0.75);
  EXPECT_CONTAINS(message_of<UsageError>([&] { solver.boundary_gauges(); }), "'gauges.boundary'");
}

}  // namespace
}  // namespace dgcc::testing

#include <algorithm>
#include <chrono>
#include <csignal>
#include <random>
#include <thread>

#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

const std::string resume = "--restart=shock.out/checkpoint";
/// A mesh that gets no warning of being too coarse.
constexpr const char* fine = "--refine=2";

class Survival : public CommandTest {
 protected:
  void wait_for(const std::string& name) const {
    for (int i = 0; i < 60000 && !exists(folder / name); ++i) std::this_thread::sleep_for(1ms);
    ASSERT_TRUE(exists(folder / name)) << name;
  }

  /// A run that would take for ever, once it is stepping.
  std::unique_ptr<Process> start_endless(const std::string& option = "--quiet") const {
    auto process = std::make_unique<Process>(solve_words({"shock.claw", "--set=end=1e9", option}),
                                             folder.path());
    wait_for("shock.out/solution_0000.vtu");
    return process;
  }

  double last_step(const std::string& subfolder) const {
    return read_csv(folder / subfolder / "history.csv").column("step").back();
  }
};

TEST_F(Survival, ARestartGivesTheUnbrokenRunsFiles) {
  solve({"shock.claw", "--out=unbroken"});
  const auto steps = static_cast<int>(last_step("unbroken"));
  solve({"shock.claw", "--steps", std::to_string(steps / 3)});
  solve({"shock.claw", resume, "--steps", std::to_string(steps / 3), "--threads=2"});
  EXPECT_EQ(last_step("shock.out"), steps / 3 * 2);

  solve({"shock.claw", "--restart=shock.out", "--out=elsewhere"});
  EXPECT_EQ(results("elsewhere"), results("unbroken"));
  fs::rename(folder / "shock.out/checkpoint", folder / "moved");
  solve({"shock.claw", "--restart=moved"});
  EXPECT_EQ(results("shock.out"), results("unbroken"));
  solve({"shock.claw", resume});
  EXPECT_EQ(results("shock.out"), results("unbroken"));
}

TEST_F(Survival, ALaterEndCarriesOnTheFrames) {
  solve({"shock.claw"});
  const std::string frame = file("shock.out/solution_0004.vtu");
  const std::string history = file("shock.out/history.csv");
  // Of the new frame times, 0.4 is the old end but for round-off.
  solve({"shock.claw", resume, "--set=end=0.6000000000000001", "--set=frames=3"});
  EXPECT_EQ(file("shock.out/solution_0004.vtu"), frame);
  EXPECT_TRUE(file("shock.out/history.csv").starts_with(history));
  EXPECT_CONTAINS(file("shock.out/solution.pvd"),
                  R"(0.6000000000000001" part="0" file="solution_0005.vtu")");
  EXPECT_CONTAINS(solve({"shock.claw", resume}, 1).err, "past 'end'");
  EXPECT_CONTAINS(solve({"shock.claw", resume, "--set=end=0.7", "--set=growth=0.1"}).err,
                  "'growth' was 0");
}

TEST_F(Survival, ASignalLeavesACheckpointThatANewRunRespects) {
  for (const int signal : {SIGINT, SIGTERM}) {
    fs::remove_all(folder / "shock.out");
    const auto process = start_endless();
    EXPECT_CONTAINS(solve({"shock.claw"}, 1).err, "another run is writing");
    process->signal(signal);
    const Outcome outcome = process->wait();
    EXPECT_EQ(outcome.status, 128 + signal);
    EXPECT_CONTAINS(outcome.err, "--restart 'shock.out/checkpoint'");
  }
  const auto before = results("shock.out");
  const std::string refusal = solve({"shock.claw"}, 1).err;
  EXPECT_CONTAINS(refusal, "--restart 'shock.out/checkpoint'");
  EXPECT_CONTAINS(refusal, "--overwrite");
  EXPECT_EQ(results("shock.out"), before);

  const double steps = last_step("shock.out");
  solve({"shock.claw", "--set=end=1e9", resume, "--steps=1", "--out=resumed"});
  EXPECT_EQ(last_step("resumed"), steps + 1);
  solve({"shock.claw", "--overwrite"});
}

TEST_F(Survival, AStepLimitedRunsCheckpointIsSetAside) {
  solve({"shock.claw", "--steps=5"});
  const std::string checkpoint = file("shock.out/checkpoint");
  EXPECT_CONTAINS(solve({"shock.claw"}).err, "--restart 'shock.out/checkpoint.previous'");
  EXPECT_EQ(file("shock.out/checkpoint.previous"), checkpoint);
  EXPECT_EQ(solve({"shock.claw", fine}).err, "");
}

TEST_F(Survival, ANewRunReplacesOnlyWhatDgccWrote) {
  folder.write("points.csv", "x\n0.5\n");
  solve({"shock.claw", "--sample=points.csv"});
  for (const char* name : {"notes.txt", "solution_mine.vtu", "solution_0001.vtu.bak"}) {
    folder.write(fs::path("shock.out") / name, "mine");
  }
  solve({"shock.claw", "--set=frames=1"});
  Words names;
  for (const auto& [name, hash] : results("shock.out")) names.push_back(name);
  EXPECT_EQ(names, Words({"checkpoint", "final.csv", "final.png", "history.csv", "notes.txt",
                          "solution.pvd", "solution_0000.vtu", "solution_0001.vtu",
                          "solution_0001.vtu.bak", "solution_mine.vtu", "summary.json"}));

  for (const std::string name : {"summary.json", "history.csv", "final.png", "checkpoint",
                                 "solution_0001.vtu", "samples.csv"}) {
    const fs::path path = folder.write("shock.out/" + name, "x\n0.5\n");
    const std::string refusal = solve({"shock.claw", "--overwrite", "--sample=points.csv"}, 1).err;
    EXPECT_CONTAINS(refusal, name + "' was not written by dgcc");
    EXPECT_EQ(read_file(path), "x\n0.5\n");
    fs::remove(path);
  }
}

TEST_F(Survival, ADamagedCheckpointGivesOneLineAndNothingFromHdf5) {
  solve({"shock.claw", "--steps=5"});
  const std::string whole = file("shock.out/checkpoint");
  for (const std::size_t at : {std::size_t{20}, std::size_t{200}, std::size_t{400}}) {
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] ^ 1);
    folder.write("damaged", damaged);
    const std::string message = solve({"shock.claw", "--restart=damaged"}, 1).err;
    EXPECT_TRUE(message.starts_with("damaged: error: ")) << message;
    EXPECT_EQ(message.find('\n') + 1, message.size()) << message;
  }
}

TEST_F(Survival, AFullDiskIsAnErrorAndLeavesTheCheckpointWhole) {
  solve({"shock.claw", fine, "--steps=5"});
  const std::string checkpoint = file("shock.out/checkpoint");
  // A limit on the size of files fails writes as a full disk does, and needs no privilege.
  for (const std::string limit : {"1000", "8000", "20000"}) {
    Words words = solve_words({"shock.claw", fine, resume});
    words.insert(words.begin(), {"prlimit", "--fsize=" + limit});
    const Outcome outcome = Process(words, folder.path()).wait();
    EXPECT_EQ(outcome.status, 1) << limit;
    EXPECT_TRUE(outcome.err.starts_with("error: cannot write 'shock.out/")) << outcome.err;
    EXPECT_EQ(file("shock.out/checkpoint"), checkpoint);
    for (const auto& [name, hash] : results("shock.out")) EXPECT_NE(name[0], '.') << name;
  }
  solve({"shock.claw", fine, resume});
}

TEST_F(Survival, AFrameThatCannotBeWrittenLeavesACheckpointToResumeFrom) {
  solve({"shock.claw", "--out=unbroken"});
  // A folder under a file's hidden name fails that one write, and leaves room for the checkpoint.
  for (const auto& [name, time] : {std::pair{"solution_0002.vtu", "0.2"},
                                   {"solution_0004.vtu", "0.4"},
                                   {"solution.pvd", "0."},
                                   {"final.png", "0.4"}}) {
    fs::remove_all(folder / "shock.out");
    const fs::path obstacle = folder / "shock.out" / ("." + std::string(name) + ".dgcc-partial");
    Solver solver(Program::from_file(folder / "shock.claw"), options_for(Backend::Cpu));
    const auto obstruct = [&](const Step&) { fs::create_directory(obstacle); };
    const std::string message = message_of<InputError>(
        [&] { solver.run({.folder = folder / "shock.out", .observer = obstruct}); });
    EXPECT_CONTAINS(message, std::string(name) + "': ");
    EXPECT_CONTAINS(message, "the state at t = " + std::string(time));
    EXPECT_CONTAINS(message, " is saved; to resume, add --restart");
    solve({"shock.claw", resume});
    EXPECT_EQ(results("shock.out"), results("unbroken")) << name;
  }
}

TEST_F(Survival, AHistoryThatOutgrowsTheDiskLeavesACheckpointToResumeFrom) {
  // A row of the history is longer as text than it is in the checkpoint.
  Words words = solve_words({"sine.claw", "--set=end=1e9", "--set=speed=1e4", "--steps=100000"});
  words.insert(words.begin(), {"prlimit", "--fsize=1000000"});
  const Outcome outcome = Process(words, folder.path()).wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_CONTAINS(outcome.err, "cannot write 'sine.out/history.csv'");
  EXPECT_CONTAINS(outcome.err, "add --restart 'sine.out/checkpoint'");
  const double written = last_step("sine.out");
  solve({"sine.claw", "--set=end=1e9", "--set=speed=1e4", "--steps=0", "--restart=sine.out"});
  EXPECT_GT(last_step("sine.out"), written);
  EXPECT_EQ(last_step("sine.out"), read_csv(folder / "sine.out/history.csv").rows());
}

TEST_F(Survival, LongNamesDoNotHideWhoWroteTheCheckpoint) {
  const std::string name(60, 'k');
  std::string entries = "0";
  for (int i = 1; i < 4000; ++i) entries += ", 0";
  folder.write("shock.claw", "param " + name + " = [" + entries + "]\n" + shock_program +
                                 "tolerance = 1e-4 + " + name + "[7]\n");
  solve({"shock.claw", "--steps=3"});
  ASSERT_GT(file("shock.out/checkpoint").find("written by dgcc"), 16384);
  solve({"shock.claw", "--steps=3", resume});
  EXPECT_EQ(last_step("shock.out"), 6);
  solve({"shock.claw", "--steps=2", "--overwrite"});
  EXPECT_EQ(last_step("shock.out"), 2);
}

TEST_F(Survival, KilledAtTwentyRandomMomentsItResumesToTheSameResult) {
  const Words run = {"shock.claw", "--refine=2", "--set=frames=20", "--checkpoint-every=1e-9"};
  solve({run[0], run[1], run[2], "--out=unbroken"});
  std::mt19937 random(7);
  int unfinished = 0;
  for (int trial = 0; trial < 20; ++trial) {
    fs::remove_all(folder / "shock.out");
    // With a checkpoint after each step, most moments fall within the writing of some file.
    Process process(solve_words(run), folder.path());
    wait_for("shock.out/checkpoint");
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 200000));
    process.signal(SIGKILL);
    unfinished += process.wait().status == 128 + SIGKILL;
    solve({run[0], run[1], run[2], resume});
    ASSERT_EQ(results("shock.out"), results("unbroken")) << trial;
  }
  EXPECT_GE(unfinished, 10);
}

TEST_F(Survival, ProgressInAPipeIsSparseAndPlain) {
  const auto process = start_endless("--checkpoint-every=0");
  std::this_thread::sleep_for(3s);
  process->signal(SIGTERM);
  const std::string text = process->wait().err;
  for (const char* part : {"step ", "t = ", "dt = ", "viscous ", " left\n"})
    EXPECT_CONTAINS(text, part);
  EXPECT_LE(std::ranges::count(text, '\n'), 4);
  EXPECT_EQ(text.find_first_of("\r\x1b"), std::string::npos);
}

}  // namespace
}  // namespace dgcc::testing

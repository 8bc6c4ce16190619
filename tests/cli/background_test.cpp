#include "tests/cli/fixture.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

namespace fs = std::filesystem;

class BackgroundFrames : public CommandTest {
 protected:
  Solver shock_solver() const {
    return Solver(Program::from_file(folder / "shock.claw"), options_for(Backend::Cpu));
  }
  /// A folder under a file's hidden name fails the writing of that file, after its compression.
  void obstruct(const std::string& name) const {
    fs::create_directory(folder / "shock.out" / ("." + name + ".dgcc-partial"));
  }
};

TEST_F(BackgroundFrames, AFailureTakesTheSolveBackToTheFrame) {
  solve({"shock.claw", "--out=unbroken"});
  Solver solver = shock_solver();
  double reached = 0;
  const auto observer = [&](const Step& step) {
    obstruct("solution_0001.vtu");
    reached = step.t;
  };
  EXPECT_CONTAINS(message_of<InputError>(
                      [&] { solver.run({.folder = folder / "shock.out", .observer = observer}); }),
                  "the state at t = 0.1 is saved");
  EXPECT_GT(reached, 0.1);
  EXPECT_EQ(solver.time(), 0.1);
  solver.run({.folder = folder / "again"});
  for (const std::string name : {"history.csv", "solution_0001.vtu", "solution_0004.vtu"}) {
    EXPECT_TRUE(file("again/" + name) == file("unbroken/" + name)) << name;
  }
}

TEST_F(BackgroundFrames, AnObserversExceptionLosesNoFrame) {
  Solver solver = shock_solver();
  const auto observer = [](const Step& step) {
    if (step.t > 0.1) throw std::logic_error("enough");
  };
  EXPECT_THROW(solver.run({.folder = folder / "shock.out", .observer = observer}),
               std::logic_error);
  EXPECT_CONTAINS(file("shock.out/solution.pvd"), R"(0.1" part="0" file="solution_0001.vtu")");
}

TEST_F(BackgroundFrames, AFirstFrameThatDoesNotFitEndsAnEndlessRun) {
  solve({"shock.claw", "--steps=0", "--out=sizes"});
  const auto limit = fs::file_size(folder / "sizes/solution_0000.vtu") - 1;
  Words words = solve_words({"shock.claw", "--set=end=1e9"});
  words.insert(words.begin(), {"prlimit", "--fsize=" + std::to_string(limit)});
  const Outcome outcome = Process(words, folder.path()).wait();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_CONTAINS(outcome.err, "cannot write 'shock.out/solution_0000.vtu'");
  for (const auto& [name, hash] : results("shock.out")) {
    EXPECT_TRUE(name == "history.csv" || name == "solution.pvd") << name;
  }
}

}  // namespace
}  // namespace dgcc::testing

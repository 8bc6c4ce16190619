#include <sstream>

#include "tests/cli/fixture.h"

namespace dgcc::testing {
namespace {

using Mistakes = CommandTest;

Words words_of(const std::string& line) {
  Words words;
  std::istringstream stream(line);
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

TEST_F(Mistakes, TheMendedCommandWorks) {
  for (const char* name : {"cylinder.msh", "cylinder.claw"}) {
    folder.write(name, read_file(source_file(std::string("examples/") + name)));
  }
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"check sine.claw --order 3", "check sine.claw --set order=3"},
      {"check --order=3 sine.claw --speed -2", "check sine.claw --set order=3 --set speed=-2"},
      {"check sine.claw order=3", "check sine.claw --set order=3"},
      {"check order = 3 sine.claw refine=1", "check sine.claw --set order=3 --refine 1"},
      {"check sine.claw --set order 3", "check sine.claw --set order=3"},
      {"chek sine.claw", "check sine.claw"},
      {"sine.claw check -quiet", "check sine.claw --quiet"},
      {"--check sine", "check sine.claw"},
      {"check cylinder.msh", "check cylinder.claw --mesh cylinder.msh"},
      {"check cylinder.msh cylinder.claw", "check cylinder.claw --mesh cylinder.msh"},
      {"sine.claw --end 0.01 threads=1 --bakend cpu",
       "sine.claw --set end=0.01 --threads 1 --backend cpu"}};
  for (const auto& [typed, mended] : mistakes) {
    const Outcome refused = run_dgcc(words_of(typed), folder.path());
    EXPECT_EQ(refused.status, 2) << typed;
    EXPECT_CONTAINS(refused.err, "; the command becomes: dgcc " + mended + "\n");
    const Outcome outcome = run_dgcc(words_of(mended), folder.path());
    EXPECT_EQ(outcome.status, 0) << mended;
    EXPECT_EQ(outcome.err, "") << mended;
  }
}

TEST_F(Mistakes, SetIsNotSuggestedWhereItWouldFail) {
  const std::string step = solve({"sine.claw", "--dt", "0.01"}, 2).err;
  EXPECT_CONTAINS(step, "chooses each time step itself");
  EXPECT_EQ(step.find("becomes"), step.npos);
  folder.write("alone.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n");
  EXPECT_CONTAINS(solve({"alone.msh"}, 2).err, "is a mesh, and dgcc takes a program");
}

TEST_F(Mistakes, CheckWarnsOfAMissingEnd) {
  folder.write("endless.claw",
               "use burgers\nmesh = interval(0, 1, 4)\ninitial = 1\nperiodic left, right");
  const Outcome outcome = run_dgcc({"check", "endless.claw"}, folder.path());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_CONTAINS(outcome.err, "endless.claw: warning: the program gives no final time");
  EXPECT_EQ(run_dgcc({"check", "endless.claw", "--set", "end=1"}, folder.path()).err, "");
}

}  // namespace
}  // namespace dgcc::testing

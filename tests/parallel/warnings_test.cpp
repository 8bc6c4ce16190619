#include <nlohmann/json.hpp>

#include "tests/common/errors.h"
#include "tests/common/programs.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

using SharedWarnings = MpiTest;

TEST_F(SharedWarnings, AreTheSameOnAnyNumberOfRanksAndPrintedOnce) {
  folder_.write("case.claw", doubtful_program);
  for (const auto& [setting, phrase] : {std::pair{"ripple=1", "too coarse"},
                                        {"rate=30", "a wave enters"},
                                        {"late_rate=2e4", "the source of"}}) {
    std::vector<nlohmann::json> lists;
    for (const int ranks : {1, 3}) {
      const Outcome outcome =
          run(ranks, {"case.claw", "--backend=cpu", "--threads=1", "--set", "end=0.1", "--set",
                      "rate=2", "--set", "late_rate=rate", "--set", setting});
      EXPECT_EQ(outcome.status, 0);
      EXPECT_EQ(occurrences(outcome.err, phrase), 1) << outcome.err;
      lists.push_back(
          nlohmann::json::parse(read_file(folder_ / "case.out/summary.json"))["warnings"]);
    }
    EXPECT_CONTAINS(lists[0].dump(), phrase);
    EXPECT_EQ(lists[0], lists[1]);
  }
}

}  // namespace
}  // namespace dgcc::testing

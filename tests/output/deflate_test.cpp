#include "runtime/output/deflate.h"

#include <gtest/gtest.h>

#include <set>

namespace dgcc::runtime {
namespace {

TEST(Deflater, GivesTheSameBytesWhereverItsMemoryLies) {
  // The first few places each recur alone, so that a stray entry for one in the table of matches
  // would show.
  const std::string start = "abcdefghijkl";
  std::string data = start + std::string(50, '.');
  for (int place = 3; place > 0; --place) data += start.substr(place, 4) + std::string(50, '.');
  data += std::string(1000, '.');
  Deflater deflater;
  std::set<std::string> results;
  std::vector<std::vector<char>> ballast;
  for (int i = 0; i < 40000; ++i) {
    ballast.emplace_back(1100);  // Moves the next allocation on.
    results.emplace(deflater.compress(data));
  }
  ASSERT_EQ(results.size(), 1);
  EXPECT_LT(results.begin()->size(), data.size());
}

}  // namespace
}  // namespace dgcc::runtime

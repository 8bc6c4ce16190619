#include "runtime/output/measured_table.h"

#include <gtest/gtest.h>

#include "dgcc/error.h"
#include "tests/common/errors.h"

namespace dgcc::runtime {
namespace {

std::vector<MeasuredPoints> measured(const char* text, const std::vector<std::string>& wanted) {
  return parse_measured_table(text, "lab.csv", "t", wanted);
}

TEST(MeasuredTable, FindsTheDrawnColumns) {
  const MeasuredPoints points = {{0, 1.5}, {2, -3}};
  for (const char* text : {"t,p\n0,1.5\n2,-3\n", "Tank 3\nP (bar);Time (s)\n1,5;0\n;1\n-3;2\n",
                           "t,note,p\n0,a,1.5\n1,b,#N/A\n2,,-3\n", "t\tpressure\n0\t1.5\n2\t-3",
                           "time,T,p\n0,300,1.5\n2,310,-3\n"}) {
    EXPECT_EQ(measured(text, {"p"}), std::vector(1, points)) << text;
  }
  const std::vector<MeasuredPoints> second_only = {{}, points};
  EXPECT_EQ(measured("t,P\n0,1.5\n2,-3\n", {"p", "P"}), second_only);
}

TEST(MeasuredTable, RefusesToGuess) {
  for (const auto& [text, message] :
       {std::pair{"x,p\n0,1\n", "lab.csv: error: no row names the column 't'"},
        {"t,a\n0,1\n", "lab.csv:1: error: no column has the name of one that is drawn"},
        {"t,p,p\n0,1,2\n", "two columns are named 'p'"},
        {"t,p\n0,1\n1,high\n", "lab.csv:3: error: p is 'high'"},
        {"t,p\n0,1\n,2\n", "lab.csv:3: error: this row has no t"},
        {"t,p\n0,\n", "no values"}}) {
    const char* table = text;
    EXPECT_CONTAINS(testing::message_of<InputError>([&] { measured(table, {"p", "u"}); }), message);
  }
}

}  // namespace
}  // namespace dgcc::runtime

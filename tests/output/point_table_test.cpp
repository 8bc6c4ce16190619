#include "runtime/output/point_table.h"

#include <gtest/gtest.h>

#include "dgcc/error.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::runtime {
namespace {

std::vector<Point> positions(const std::vector<TablePoint>& points) {
  std::vector<Point> result;
  for (const TablePoint& point : points) result.push_back(point.position);
  return result;
}

std::vector<Point> parse(const std::string& text, int dim) {
  return positions(parse_point_table(text, "points.csv", dim));
}

std::string refusal(const std::string& text, int dim) {
  return testing::message_of<InputError>([&] { parse(text, dim); });
}

TEST(PointTable, ReadsTheSamePointsHoweverTheyAreSaved) {
  const std::vector<Point> expected = {{0.5, -1.25, 0}, {2, 1500, 0}};
  for (const char* text : {
           "x,y\n0.5,-1.25\n2,1500\n",
           "x,y\n0.5,-1.25\n2,1.5e3",
           "X;Y\n0,5;-1,25\n2;1.500,0\n",
           "sep=;\nx;y\n0,5;-1,25\n2;1,5E+03\n",
           "x\ty\n0,5\t-1,25\n2\t1\u00a0500\n",
           "x|y\n.5|-1.25\n+2|1.5D3\n",
           "# x    y\n  0.5  -1.25\n# a comment\n  2\t1500\n",
           "\"x\",\"y\"\n\"0,5\",\"-1,25\"\n\"2\",\"1500\"\n",
           "name,y,z,x\n\"a, \"\"b\"\"\nc\",-1.25,7,0.5\n#2,1500,7,2\n",
           "Probes along x, y\n\nx (m), y [m]\n\n0.5, \u22121.25\n,\n2, 1500\n\n",
           "Probes, x, y\nx,y\n0.5,-1.25\nx,y\n2,1500\n",
           ",x,y,\n0,0.5,-1.25,\n1,2,\"1,500.0\",\n",
       }) {
    EXPECT_EQ(parse(text, 2), expected) << text;
  }
}

TEST(PointTable, ALoneColumnMayHaveDecimalCommas) {
  const std::vector<Point> expected = {{0.25, 0, 0}, {1, 0, 0}};
  for (const char* text : {"x\n0,25\n1\n", "Points along x\nX\n0.25\n\n1", "x,\n0.25,\n1,\n",
                           "x,label\n0.25,a\n1,b\n", "x;label\n0,25;a,b\n1;c\n"}) {
    EXPECT_EQ(parse(text, 1), expected) << text;
  }
}

TEST(PointTable, AUnitDoesNotHideTheNextColumn) {
  EXPECT_EQ(parse("x (m),number\n1,5\n", 1), std::vector<Point>(1, {1, 0, 0}));
  EXPECT_EQ(parse("x (m, downstream)\n1,5\n", 1), std::vector<Point>(1, {1.5, 0, 0}));
}

TEST(PointTable, ReadsOtherEncodingsAndLineEndings) {
  const testing::TemporaryFolder folder;
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string("x\r\n0,25\r\n")) utf16 += {c, '\0'};
  for (const std::string& bytes :
       {utf16, std::string("\xef\xbb\xbfx\r0.25\r"), std::string("x;H\xf6he\n0,25;\xe9\n")}) {
    EXPECT_EQ(positions(read_point_table(folder.write("p.csv", bytes), 1)),
              std::vector<Point>({{0.25, 0, 0}}));
  }
}

TEST(PointTable, KnowsTheLineOfEachPoint) {
  const auto points = parse_point_table("title\nx,note\n\n1,\"two\nlines\"\n2,\n", "p.csv", 1);
  ASSERT_EQ(points.size(), 2);
  EXPECT_EQ(points[0].line, 4);
  EXPECT_EQ(points[1].line, 6);
}

TEST(PointTable, RefusesWhatItWouldHaveToGuess) {
  EXPECT_CONTAINS(refusal("", 1), "start the table with the row 'x'");
  EXPECT_CONTAINS(refusal("0.5,0.5\n", 2), "start the table with the row 'x,y'");
  EXPECT_CONTAINS(refusal("x,y\n1,2\n", 3), "'x,y,z'");
  EXPECT_CONTAINS(refusal("x,y\n", 2), "no points");
  EXPECT_CONTAINS(refusal("x,X\n1,2\n", 1), "points.csv:1: error: two columns are named 'x'");
  EXPECT_CONTAINS(refusal("x,y\n0,5,0,25\n", 2), "points.csv:2: error: this row has 4 cells");
  EXPECT_CONTAINS(refusal("x,y\n1,2\n3\n", 2), "points.csv:3: error: this row has no y");
  EXPECT_CONTAINS(refusal("x;y\n0,5;1.234\n", 2), "decimal mark");
  EXPECT_CONTAINS(refusal("x,note\n1,\"open\n2,b\n", 1), "points.csv:2: error: a quote");
  for (const std::string cell : {"abc", "nan", "inf", "1e999", "1.2.3", "0.5 m", "1 2", "#N/A"}) {
    EXPECT_CONTAINS(refusal("x;y\n1;1\n" + cell + ";1\n", 2), "points.csv:3: error: x is '" + cell);
  }
}

}  // namespace
}  // namespace dgcc::runtime

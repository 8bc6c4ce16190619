#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "support/text.h"
#include "tests/data/data_files.h"

namespace dgcc::testing {
namespace {

using TextGrids = DataFiles;

/// x + 10 y + x y / 2, at x = 1, 2, 3 and y = 4, 6.
const std::string esri_header = "ncols 3\nnrows 2\nxllcorner 0.5\nyllcorner 3\ndx 1\ndy 2\n";
const std::string esri_grid = esri_header + "64 68 72\n43 46 49\n";

std::string as_utf16(const std::string& text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  return wide;
}

TEST_F(TextGrids, EveryFormGivesTheSameFunctionAndDigest) {
  const std::string digest = grid(esri_grid)->digest();
  // NOLINTBEGIN(bugprone-suspicious-missing-comma)
  for (const std::string& text : std::vector<std::string>{
           esri_grid, as_utf16(esri_grid),
           "Bay, 2024\r\nNCOLS\t3\r\nNROWS\t2\r\nXLLCENTER 1\r\nYLLCENTER 4\r\nDX 1\r\nDY "
           "2\r\n\r\n64 68\r\n72 43\r\n46 49",
           "3 mx\n2 my\n1d0 xlower\n4 ylower\n1 2 cellsize\n-9999 "
           "nodata_value\n64\n68\n72\n43\n46\n49\n",
           "ncols 3\rnrows 2\rxllcorner 0,5\ryllcorner 3\rdx 1\rdy 2\r64,0 68,0 72\r43 46 49\r",
           "ncols;3;\nnrows;2;\nxllcorner;0,5;\nyllcorner;3;\ndx;1;\ndy;2;\n64;68,0;72\n43;46;49\n",
           "ncols,3,\nnrows,2,\nxllcorner,0.5,\nyllcorner,3,\ndx,1,\ndy,2,\n64,68,72\n43,46,49\n",
           esri_header + "64, 68, 72\n43, 46, 49\n",
           "1 6 64\n2 6 68\n3 6 72\n1 4 43\n2 4 46\n3 4 49\n",
           "Bay of Naples\n1 6 64\n2 6 68\n3 6 72\n1 4 43\n2 4 46\n3 4 49\n",
           "Survey 7\nY (m);X (m);Z\nm;m;m\n4;3;49,0\n6;1;64\n\n4;1;43\n6;3;72\n4;2;46\n6;2;68\n",
           ",lat,lon,site,depth\n0,4,1,a,43\n1,4,2,b,46\n2,4,3,c,49\n3,6,1,d,64\n4,6,2,e,68\n5,6,3,"
           "f,72\n",
           "# x y bed\n1 4 43 # shore\n1 6 64\n2 4 46\n2 6 68\n3 4 49\n3 6 72\n"}) {
    SCOPED_TRACE(text);
    const auto read = grid(text);
    EXPECT_DOUBLE_EQ(read->at({1.25, 4.5, 0}), 1.25 + 45 + 1.25 * 4.5 / 2);
    EXPECT_EQ(read->at({3, 6, 0}), 72);
    EXPECT_EQ(read->digest(), digest);
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)
  EXPECT_NE(grid(esri_header + "64 68 72\n43 46.000001 49\n")->digest(), digest);
  EXPECT_NE(grid("1 6 64\n2 6 68\n4 6 72\n1 4 43\n2 4 46\n4 4 49\n")->digest(), digest);
}

TEST_F(TextGrids, AreConstantOneSpacingOutsideAndAlongAbsentAxes) {
  const auto read = grid(esri_grid, 3);
  EXPECT_EQ(read->at({0, 8, 55}), 64);
  EXPECT_EQ(read->at({4, 5, -55}), 60.5);
  const std::string message = message_of<InputError>([&] { read->at({2, 8.5, 0}); });
  EXPECT_CONTAINS(message, "case.claw:7: error: the mesh has the point (2, 8.5, 0)");
  EXPECT_CONTAINS(message, "covers only y from 4 to 6");
  EXPECT_EQ(grid("x,y\n0,1\n2,5\n", 2)->at({1, 99, 0}), 3);
  EXPECT_EQ(grid("z,rho\n0,1\n2,5\n", 3)->at({99, 99, 0.5}), 2);
  EXPECT_CONTAINS(grid_error(esri_grid, 1), "2 points along y, but the mesh is in 1D");
}

TEST_F(TextGrids, NoDataCountsOnlyWithWeight) {
  for (const std::string& text :
       {esri_header + "64 68 -9999\n43 46 49\n",
        esri_header + "NODATA_value -3.4028234663852886e+38\n64 68 -3.40282e+38\n43 46 49\n",
        std::string("x,y,z\n3,6,\n1,6,64\n2,6,68\n1,4,43\n2,4,46\n3,4,49\n")}) {
    const auto read = grid(text);
    EXPECT_EQ(read->at({2, 5, 0}), 57);
    EXPECT_EQ(read->at({2.5, 4 + 1e-12, 0}), 47.5);
    EXPECT_CONTAINS(message_of<InputError>([&] { read->at({2.5, 5, 0}); }), "no data at (2.5, 5)");
  }
}

TEST_F(TextGrids, AShuffledUnevenLatticeIn3DWithRoundedCoordinates) {
  const auto exact = [](double x, double y, double z) { return 1 + x - 2 * y + x * y * z; };
  std::vector<std::string> rows;
  for (const double x : {0.0, 1 / 3.0, 0.5, 2.0}) {
    for (const double y : {-1.0, 1 / 7.0, 3.0}) {
      for (const double z : {0.0, 1.0}) {
        const int digits = z == 0 ? 6 : 15;
        rows.push_back(
            fmt::format("{:.{}f} {:.{}f} {} 7 {}", x, digits, y, digits, z, exact(x, y, z)));
      }
    }
  }
  std::ranges::shuffle(rows, std::mt19937(1));
  const std::string text = "x y z other c\n" + join(rows, "\n");
  EXPECT_NEAR(grid(text, 3, "C")->at({0.4, 2, 0.3}), exact(0.4, 2, 0.3), 1e-6);
  EXPECT_CONTAINS(grid_error(text, 3), "has the columns 'other', 'c'; name one");
  EXPECT_CONTAINS(grid_error(text, 3, "othr"), "did you mean 'other'?");
}

TEST_F(TextGrids, OnlyThePartUnderTheMeshCountsInAFileOfManyPieces) {
  static constexpr int n = 400;
  const auto make = [](bool as_table, int far_corner) {
    std::string text =
        as_table ? "" : fmt::format("ncols {0}\nnrows {0}\nxlower 0\nylower 0\ncellsize 1\n", n);
    for (int y = n - 1; y >= 0; --y) {
      for (int x = 0; x < n; ++x) {
        const int value = x == 0 && y == n - 1 ? far_corner : 1000 * y + x;
        text += as_table ? fmt::format("{} {} {}\r\n", x, y, value)
                         : fmt::format("{}{}", value, x + 1 < n ? " " : "\r\n");
      }
    }
    return text;
  };
  const Box box{{{100.5, 10, 0}, {120, 30.25, 0}}};
  const auto read = grid(as_utf16(make(false, 1)), 2, "", box);
  EXPECT_EQ(read->at(box[0]), 10100.5);
  EXPECT_EQ(read->at(box[1]), 30370);
  EXPECT_CONTAINS(message_of<InputError>([&] { read->at({200, 20, 0}); }), "only under the mesh");
  EXPECT_EQ(grid(make(true, 2), 2, "", box)->digest(), read->digest());
  EXPECT_CONTAINS(grid_error(make(true, 2) + "1 2\n"), "data:160001: error: this row has 2");
}

TEST_F(TextGrids, FaultsNameTheirLineAndRemedy) {
  const std::pair<std::string, const char*> faults[] = {
      {esri_header + "64 68 72\n43 46\n", "data:8: error: this row has 2 values"},
      {esri_header + "64 68\n72 43 46\n", "data:7: error: this row has 2 values"},
      {esri_header + "64 68 72\n43 46\n49\n", "data:8: error: this row has 2 values"},
      {esri_header + "64 68 72\n",
       "data:7: error: the file has 3 values, but its header asks for 2 rows"},
      {esri_grid + "1 2 3\n", "the file has 9 values"},
      {esri_header + "64 68 72\n43 4b 49\n", "data:8: error: '4b' is not a finite number"},
      {esri_header + "64 1,068 72\n43 46 49\n", "another decimal mark than '0.5'"},
      {"ncols 3\nnrows 1\nxlower 0\nylower 0\ncellsize 1\n64 1,068 72\n", "decimals or thousands"},
      {"ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\n1 2 3\n4 5 6\n", "has no 'cellsize'"},
      {"ncols 3e9\nnrows 2\n", "data:1: error: 'ncols' is 3000000000, but the file is too short"},
      {"x,y,z\n0,0,1\n1,0,2\n0,1,3\n", "no row has the point x = 1, y = 1"},
      {"x,y,z\n0,0,1\n1,0,2\n0,1,3\n1,0,2\n",
       "data:5: error: an earlier row has the point x = 1, y = 0"},
      {"x,y,z\n0,0,1\n1,0\n0,1,3\n1,1,2\n",
       "data:3: error: this row has 2 of the table's 3 columns"},
      {"x,y,z\n0,0,l\n1,0,2\n0,1,3\n1,1,2\n", "data:2: error: the column 'z' has 'l'"},
      {"x,y,z\n1,5,0\n2,3,0\n3,1,0\n4,2,0\n5,4,0\n", "not on a lattice"},
      {"depth,c\n0,1\n1,2\n", "start the table with a row such as 'x,y,value'"},
      {"", "no row of the first 200 has two numbers"},
      {std::string("II*\0abc", 7), "gdal_translate"}};
  for (const auto& [text, phrase] : faults) {
    const std::string message = grid_error(text);
    EXPECT_CONTAINS(message, phrase);
    EXPECT_CONTAINS(message, "case.claw:7");
  }
  EXPECT_CONTAINS(message_of<InputError>([&] { grid_in(folder_ / "date"); }),
                  "did you mean 'data'?");
}

TEST_F(TextGrids, OtherPeoplesFiles) {
  if (!std::filesystem::exists(foreign(""))) GTEST_SKIP() << "the data are absent";
  // Each is the first or the last number of its file.
  EXPECT_NEAR(grid_in(foreign("monai/Benchmark_2_Bathymetry.asc"))->at({0, 3.402, 0}), -0.13535,
              1e-12);
  const auto etopo = grid_in(foreign("grids/etopo1_10min.asc"));
  EXPECT_NEAR(etopo->at({-125, 48.5, 0}), -89, 1e-9);
  EXPECT_NEAR(etopo->at({-124, 48, 0}), 636, 1e-9);
  const auto kahului = grid_in(foreign("grids/kahului_sample_1s.tt2"));
  EXPECT_NEAR(kahului->at({203.5190431845593, 20.89008745587743 + 45 * 2.80337756323e-4, 0}), 3.339,
              1e-8);
}

}  // namespace
}  // namespace dgcc::testing

#include <cmath>

#include "tests/data/data_files.h"
#include "tests/dsl/programs.h"

namespace dgcc::testing {
namespace {

using Tables = DataFiles;

TEST_F(Tables, EveryFormGivesTheSameFunction) {
  for (const char* text :
       {"t,h\n0,1\n0.5,2\n2,-1\n", "0 1\n.5 2\n2 -1", "2\t-1\r\n0,5\t2\r\n0\t1\r\n",
        "Tide at gauge 3\n\ntime (s)  water level (m)\n0\t\t1\n0.5\t\t2\n2\t\t-1\n",
        "2024 tide table\n;t;h;note\n;s;-;\n;0;1;start\n;0,5;2;\n;2;-1;\n",
        "% t h\n0 1 # start\n5d-1 2\n\n2 −1\n",
        "\"t\",\"h\"\n\"0\",\"1\"\n\"0,5\",\"2\"\n\"2\",\"-1\"\n"}) {
    SCOPED_TRACE(text);
    const auto read = table(text);
    EXPECT_EQ(read->arguments(), (std::vector<double>{0, 0.5, 2}));
    EXPECT_EQ(read->values(), (std::vector<double>{1, 2, -1}));
  }
  EXPECT_EQ(table("Station,North\nt,p,P (bar)\ns,Pa,bar\n0,1,3\n1,2,5\n", "P")->at(0.5), 4);
}

TEST_F(Tables, AreLinearBetweenRowsAndStepAtARepeatedOne) {
  const auto read = table("0,1\n1,3\n1,7\n3,6\n");
  for (const auto& [at, value, slope] : {std::array{-1.0, 1.0, 0.0},
                                         {0, 1, 2},
                                         {0.75, 2.5, 2},
                                         {1, 7, -0.5},
                                         {3, 6, -0.5},
                                         {INFINITY, 6, 0}}) {
    EXPECT_EQ(read->at(at), value);
    EXPECT_EQ(read->slope(at), slope);
  }
  EXPECT_TRUE(std::isnan(read->at(NAN)) && std::isnan(read->slope(NAN)));
  EXPECT_EQ(table("3,6\n1,7\n1,3\n0,1\n")->digest(), read->digest());
}

TEST_F(Tables, CornersLeaveOutWhatALineExplains) {
  EXPECT_EQ(table("0 0\n1 0.001\n2 0\n2.1 1\n2.2 0\n3 0\n4 0\n4 1\n5 1\n")->corners(),
            (std::vector<double>{0, 2, 2.1, 2.2, 4, 5}));
}

TEST_F(Tables, FaultsNameTheirLineAndRemedy) {
  const std::pair<const char*, const char*> faults[] = {
      {"t,h\n0,1\n2,1\n1,1\n", "data:4: error: the first column rises to 2, and then has 1; sort"},
      {"0,1\n1,1\n1,2\n1,3\n", "data:4: error: this is the third row with 1"},
      {"t,a,b\n0,1,2\n1,3\n2,1,2\n", "data:3: error: this row has 2 of the table's 3 columns"},
      {"0 1\n1 2 3\n", "data:2: error: this row has 3 cells, but the first has 2"},
      {"t,h\n0,5,1,5\n1,5,2,5\n", "with decimal commas, put semicolons"},
      {"t,h\nO,1\n1,2\n2,3\n", "data:2: error: the column 't' has 'O'"},
      {"t h\n0\n1 2\n2 3\n", "data:2: error: this row has 1"},
      {"t,h\n0,1\n1,#N/A\n2,3\n", "data:3: error: the column 'h' has '#N/A'"},
      {"day,a,b\n2024-01-01,1,2\n2024-01-02,2,3\n", "the column 'day' has '2024-01-01'"},
      {"t\tp\n0\t900\n1\t1,250\n", "decimals or thousands"},
      {"t;p\n0;900\n1;1.250\n", "decimals or thousands"},
      {"#DIV/0!\t1\n1\t2\n2\t3\n", "data:1: error: column 1 has '#DIV/0!'"},
      {",t\n,0,1\n,1,2\n", "does not fit its rows"},
      {",t,h\n0,0,1\n1,5,2\n", "has no name; give it one"},
      {"t,h\n0,1\n", "at least two rows"}};
  for (const auto& [text, phrase] : faults) EXPECT_CONTAINS(table_error(text), phrase);
  EXPECT_CONTAINS(table_error("t,level\n0,1\n1,2\n", "levl"), "did you mean 'level'?");
  EXPECT_CONTAINS(table_error("0,1\n1,2\n", "level"), "add a row of names");
}

TEST_F(Tables, OtherPeoplesFiles) {
  if (!std::filesystem::exists(foreign(""))) GTEST_SKIP() << "the data are absent";
  const auto wave =
      data::read_table(foreign("monai/Benchmark_2_input.txt"), "water surface", call());
  EXPECT_EQ(wave->values().size(), 451);
  EXPECT_EQ(wave->at(0), -1.19e-5);
  EXPECT_EQ(wave->at(30), 1.0451e-3);
  EXPECT_EQ(data::read_table(foreign("monai/output_ch5-7-9.txt"), "ch7", call())->at(0), -0.115);
}

TEST_F(Tables, InAProgramAreFoundBesideTheFileThatNamesThem) {
  folder_.write("laws/f.csv", "u,f,g\n0,0,5\n1,2,6\n2,8,9\n");
  folder_.write("laws/law.claw",
                "state u\nflux u = table('f.csv', u)\nparam k = table('f.csv', 'g', 1.5)\n");
  const auto main = folder_.write(
      "main.claw", "use \"laws/law.claw\"\nlet table = 3\nmanufactured = table * k * x\n");
  const dsl::Law law = dsl::Program::from_file(main).lower(1).law;
  EXPECT_EQ(law.param_values, dsl::Numbers{7.5});
  ASSERT_EQ(law.data_files.size(), 2);
  EXPECT_EQ(law.data_files[0].name, "f.csv");
  const dsl::PointValues point{.state = {1.5}, .position = {0.02}, .normal = {1}};
  EXPECT_EQ(values(law, {law.flux[0], law.wavespeed, law.source[0]}, point),
            (dsl::Numbers{5, 6, 2 * 22.5}));
}

TEST_F(Tables, LeaveTheirNameFreeAndExplainTheirArguments) {
  const dsl::Law law = dsl::law_of("fn table(a, b) = a * b\nstate u\nflux u = table(2, u)");
  EXPECT_EQ(values(law, law.flux, {.state = {3}}), dsl::Numbers{6});
  const auto errors = [](const std::string& flux) {
    return dsl::errors_of("state u\nflux u = " + flux);
  };
  EXPECT_CONTAINS(errors("table(u, u)"), "takes the name of a file in quotes");
  EXPECT_CONTAINS(errors("table('a.csv', 'h')"), "ends with the value to look up");
  EXPECT_CONTAINS(errors("table('absent.csv', u)"),
                  "test.claw:2:10: error: there is no data file 'absent.csv'");
}

}  // namespace
}  // namespace dgcc::testing

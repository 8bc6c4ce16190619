#include <fmt/core.h>

#include <cmath>

#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

/// Its speed is 2 up to u = 4, so u = 2 + t - x / 2 while the inflow is that ramp. The limiter has
/// bounds to work out.
constexpr const char* ramp_program = R"(param start = 1.7e9
state u
flux u = table("law.csv", u)
positive table("law.csv", "room", u)
mesh = interval(0, 1, 4)
order = 2
initial = 2 - x / 2
boundary left = table("inflow.csv", t + start)
boundary right = self
output bed = table("law.csv", "room", 8 * x - 1), rise = grad(table("law.csv", u))
end = 1
)";

class TableRuns : public BackendTest {
 protected:
  TableRuns() {
    folder_.write("law.csv", "u,f,room\n0,0,1\n0.3,0.6,3\n1.8,3.6,2\n4,8,2.5\n4,8,7\n5,9,6\n");
    write_inflow("0,2\n1,3\n");
  }

  /// The times count from 1.7e9.
  void write_inflow(const std::string& rows) const {
    folder_.write("inflow.csv", "170000000" + rows.substr(0, rows.find('\n') + 1) + "170000000" +
                                    rows.substr(rows.find('\n') + 1));
  }
  Program program(const std::string& text = ramp_program) const {
    return Program::from_text(text, "case.claw", folder_.path());
  }

  void expect_ramp(Precision precision, double tolerance) const {
    Options chosen = options();
    chosen.precision = precision;
    Solver solver(program(), chosen);
    solver.advance_to(0.05);
    const Table found = solver.sample({{0.05}, {0.25625}, {0.6875}, {0.9}});
    const double beds[] = {1, 2.5, 6.5, 6};
    for (std::size_t row = 0; row < found.rows(); ++row) {
      EXPECT_NEAR(found.at(row, "u"), 2.05 - found.at(row, "x") / 2, tolerance);
      EXPECT_NEAR(found.at(row, "bed"), beds[row], tolerance);
      EXPECT_NEAR(found.at(row, "rise_x"), -1, 50 * tolerance);
    }
  }

  TemporaryFolder folder_;
};
DGCC_ON_EACH_BACKEND(TableRuns);

// A double holds `t + start` to 2e-7.
TEST_P(TableRuns, OfTheStateTheTimeAndThePosition) { expect_ramp(Precision::Double, 1e-6); }
TEST_P(TableRuns, InSinglePrecision) { expect_ramp(Precision::Single, 1e-5); }

class CpuTableRuns : public TableRuns {};
INSTANTIATE_TEST_SUITE_P(Backends, CpuTableRuns, ::testing::Values(Backend::Cpu));

TEST_P(CpuTableRuns, KeepTheirDataThroughSetAndACheckpointNoticesAChange) {
  Solver solver(program(), options());
  solver.save_checkpoint(folder_ / "checkpoint");
  const auto warnings_at_restart = [&] {
    Solver resumed(program(), options());
    resumed.load_checkpoint(folder_ / "checkpoint");
    std::string text;
    for (const Diagnostic& warning : resumed.warnings()) text += warning.text();
    return text;
  };
  write_inflow("0;2,0\r\n1;3\r\n");
  EXPECT_EQ(warnings_at_restart(), "");
  write_inflow("0,2\n1,3.5\n");
  EXPECT_CONTAINS(warnings_at_restart(), "the data in 'inflow.csv' have changed");

  solver.set("start", 1.8e9);
  solver.set("end", 4);
  solver.advance_to(4);
  EXPECT_NEAR(solver.sample({{0.5}}).at(0, "u"), 3, 1e-4);
}

TEST_P(CpuTableRuns, NoStepPassesOverAShortPulse) {
  std::string rows;
  for (int i = 0; i <= 100'000; ++i) rows += fmt::format("{} {}\n", i / 1e5, i == 31'234 ? 1 : 0);
  folder_.write("pulse.txt", rows);
  Solver solver(
      program(
          "param delay = 0\nstate u\nflux u = u\nmesh = interval(0, 4, 8)\norder = 2\ninitial = 1\n"
          "boundary left = 1 + table('pulse.txt', t - delay)\nboundary right = self\nend = 0.6"),
      options());
  solver.set("delay", 0.1);
  solver.advance_to(0.6);
  EXPECT_NEAR(solver.summary().integrals.at("u").final, 4 + 1e-5, 1e-8);
  EXPECT_LT(solver.summary().steps, 200);
}

TEST_P(CpuTableRuns, TheLimiterKeepsATablePositive) {
  // Concave, and not monotone: it allows 0 <= u <= 1.
  folder_.write("room.csv", "-1,-1\n0.5,0.5\n2,-1\n");
  Solver solver(
      program("state u\nflux u = u\npositive table('room.csv', u)\nviscosity.detector = none\n"
              "mesh = interval(0, 1, 10)\nperiodic left, right\norder = 2\n"
              "initial = if abs(x - 0.5) < 0.23 then 0.999 else 0.001\nend = 0.2"),
      options());
  solver.advance_to(0.2);
  for (const double u : solver.state().column("u")) EXPECT_NEAR(u, 0.5, 0.5 + 1e-12);
}

}  // namespace
}  // namespace dgcc::testing

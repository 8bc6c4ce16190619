#include <cmath>

#include "tests/common/backends.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

Program example(const std::string& name) {
  return Program::from_file(source_file("examples/" + name + ".claw"));
}

Solver solved(const Program& program) {
  Solver solver(program, options_for(Backend::Cpu));
  for (const Diagnostic& warning : solver.warnings()) ADD_FAILURE() << warning.text();
  solver.advance_to(*solver.end());
  return solver;
}

double at(const Solver& solver, const std::string& column, double x, double y = 0) {
  return solver.sample({{x, y, 0}}).at(0, column);
}

double l1_error(const Solver& solver, const std::string& column) {
  return solver.summary().errors.at(column).l1;
}

// The shock capturing sets most of the error, so all three fluxes come out close.
TEST(Library, HllAndHllcSolveSodsProblemAsWellAsRusanov) {
  const double plain = l1_error(solved(example("sod")), "rho");
  for (const char* flux : {"hll", "hllc"}) {
    const Solver solver = solved(example("sod").with("riemann", flux));
    EXPECT_LT(l1_error(solver, "rho"), 1.05 * plain) << flux;
    EXPECT_NEAR(at(solver, "p", 0.65), 0.303130178, 1e-3) << flux;
    EXPECT_NEAR(at(solver, "u_x", 0.65), 0.92745262, 2e-3) << flux;
  }
}

TEST(Library, AWetDamBreakFollowsStokersSolution) {
  const Solver solver = solved(example("dam_break"));
  EXPECT_LT(l1_error(solver, "h"), 8e-3);
  EXPECT_NEAR(at(solver, "h", 0.35), 0.39617, 2e-3);
}

TEST(Library, ADryDamBreakFollowsRittersSolution) {
  const Solver solver = solved(example("dam_break_dry").with("cells", 161));
  const Summary summary = solver.summary();
  EXPECT_LT(summary.errors.at("h").l1, 6e-3);
  EXPECT_NEAR(at(solver, "h", 0), 4.0 / 9, 5e-3);
  EXPECT_LT(at(solver, "h", 0.95), 1e-5);
  EXPECT_GE(summary.range.at("h").min, -1e-14);
  EXPECT_NEAR(summary.integrals.at("h").final, summary.integrals.at("h").initial, 1e-10);
}

TEST(Library, BuckleyLeverettReachesTheEntropySolution) {
  // The shock carries s = 1 / sqrt(3) at the speed (1 + sqrt(3)) / 2, so it ends at x = 0.683.
  const Solver coarse = solved(example("buckley_leverett").with("cells", 40));
  const Solver fine = solved(example("buckley_leverett").with("cells", 160));
  EXPECT_LT(l1_error(fine, "s"), l1_error(coarse, "s") / 2.5);
  EXPECT_NEAR(at(fine, "s", 0.66), 1 / std::sqrt(3), 0.02);
  EXPECT_NEAR(at(fine, "s", 0.71), 0, 0.01);
}

// With too little viscosity these converge too, but to a shock that is too high and too slow.
TEST(Library, BuckleyLeverettReachesItWhereWaterIsTheThicker) {
  for (const auto& [ratio, order] : {std::pair{2, 4}, {2, 7}, {10, 4}}) {
    const Program program = example("buckley_leverett")
                                .with("viscosity_ratio", ratio)
                                .with("order", order)
                                .with("end", 0.25);
    const double coarse = l1_error(solved(program.with("cells", 40)), "s");
    EXPECT_LT(l1_error(solved(program.with("cells", 160)), "s"), coarse / 2.5) << ratio;
  }
}

TEST(Library, BrioWuHasTheRightDensitiesBesideItsContact) {
  const Solver solver = solved(example("brio_wu"));
  EXPECT_NEAR(at(solver, "rho", 0.52), 0.697, 0.015);
  EXPECT_NEAR(at(solver, "rho", 0.605), 0.235, 0.005);
  EXPECT_NEAR(at(solver, "B_x", 0.5), 0.75, 1e-10);
}

TEST(Library, OrszagTangKeepsItsSymmetryAndItsEnergy) {
  const Solver solver = solved(example("orszag_tang").with("cells", 8));
  const Summary summary = solver.summary();
  EXPECT_GT(summary.max_viscosity, 0);
  EXPECT_GT(summary.range.at("p").min, 0);
  EXPECT_NEAR(summary.integrals.at("E").final, summary.integrals.at("E").initial, 1e-12);
  EXPECT_NEAR(at(solver, "rho", 0.3, 0.1), at(solver, "rho", 0.7, 0.9), 1e-4);
  EXPECT_GT(summary.range.at("rho").max, 1.5 * summary.range.at("rho").min);
}

TEST(Library, AnAlfvenWaveKeepsItsShapeOnASlantedField) {
  const Solver solver = solved(Program::from_text(R"(use mhd
    let phase = 2 * pi * (x + y - sqrt(2) * t)
    let twist = 0.1 * [-sin(phase) / sqrt(2), sin(phase) / sqrt(2), cos(phase)]
    mesh = rectangle([0, 0], [1, 1], [6, 6], quad)
    periodic left, right; periodic bottom, top
    exact = plasma(1, -twist, 0.1, [1, 1, 0] / sqrt(2) + twist)
    viscosity.detector = none
    end = 0.3)"));
  for (const char* column : {"B_x", "B_z", "m_y", "E"})
    EXPECT_LT(l1_error(solver, column), 2e-5) << column;
}

TEST(Library, CleaningDampsADivergence) {
  // In 1D, B_x obeys a telegraph equation; this mode is damped critically, at the rate 2 pi.
  const Solver solver = solved(Program::from_text(R"(use mhd
    param cleaning_speed = 1; param cleaning_rate = 4 * pi
    mesh = interval(0, 1, 10)
    periodic left, right
    initial = plasma(1, 0, 1, [0.1 * cos(2 * pi * x), 0, 0])
    viscosity.detector = none
    end = 0.5)"));
  EXPECT_NEAR(at(solver, "B_x", 0), 0.1 * (1 + M_PI) * std::exp(-M_PI), 1e-5);
}

/// The gas pressure outside is a four-thousandth of the field's. The fastest wave moves at 46.9.
Program magnetised_blast() {
  return Program::from_text(R"(use mhd
    param gamma = 1.4; param length = 1; param speed = 1
    mesh = rectangle([-0.5, -0.5] * length, [0.5, 0.5] * length, [12, 12], quad)
    periodic left, right; periodic bottom, top
    let pressure = if norm(pos) < 0.1 * length then 1000 else 0.1
    initial = plasma(1, 0, pressure * speed^2, [28.2 * speed, 0, 0])
    end = 0.01 * length / speed)");
}

TEST(Library, CleaningAtAnySpeedKeepsPressureAndEnergy) {
  for (const double speed : {0, 15, 47}) {
    const Summary summary = solved(magnetised_blast().with("cleaning_speed", speed)).summary();
    EXPECT_GT(summary.range.at("p").min, 0) << speed;
    EXPECT_NEAR(summary.integrals.at("E").final / summary.integrals.at("E").initial, 1, 1e-12);
  }
}

TEST(Library, TheDefaultCleaningFollowsTheUnits) {
  const auto psi_after_steps = [](double length, double speed) {
    Solver solver(magnetised_blast().with("length", length).with("speed", speed),
                  options_for(Backend::Cpu));
    return after_steps(solver, 30).range.at("psi").max / (speed * speed);
  };
  const double plain = psi_after_steps(1, 1);
  EXPECT_GT(plain, 0.1);
  EXPECT_NEAR(psi_after_steps(1e6, 1e-3), plain, 1e-6 * plain);
}

TEST(Library, ACavityModeConvergesInAnyMedium) {
  const Program cavity =
      example("cavity").with("permittivity", 2).with("permeability", 3).with("tolerance", 1e-9);
  const double coarse = l1_error(solved(cavity.with("cells", 2)), "E_z");
  const double fine = l1_error(solved(cavity.with("cells", 4)), "E_z");
  EXPECT_LT(fine, 1e-4);
  EXPECT_GT(std::log2(coarse / fine), 4.5);
}

TEST(Library, AWaveStandsBetweenHardWalls) {
  const Solver solver = solved(Program::from_text(R"(use wave
    param c = 2
    mesh = interval(0, 1, 8)
    exact = state(cos(pi * x) * cos(pi * c * t), sin(pi * x) * sin(pi * c * t))
    boundary default = wall
    viscosity.detector = none
    end = 0.7)"));
  EXPECT_LT(l1_error(solver, "u"), 1e-4);
}

using LibraryOnCuda = BackendTest;
INSTANTIATE_TEST_SUITE_P(Backends, LibraryOnCuda, ::testing::Values(Backend::Cuda));

TEST_P(LibraryOnCuda, TakesTheSameStepsAsTheCpu) {
  for (const char* name : {"dam_break_dry", "buckley_leverett", "brio_wu"}) {
    const auto state_on = [&](Backend backend) {
      Solver solver(example(name).with("cells", 10), options_for(backend));
      for (int step = 0; step < 3; ++step) solver.step();
      return solver.state();
    };
    const Table cpu = state_on(Backend::Cpu);
    const Table cuda = state_on(Backend::Cuda);
    ASSERT_EQ(cpu.values.size(), cuda.values.size());
    for (std::size_t i = 0; i < cpu.values.size(); ++i) {
      ASSERT_NEAR(cpu.values[i], cuda.values[i], 1e-7)
          << name << " " << cpu.columns[i % cpu.columns.size()];
    }
  }
}

}  // namespace
}  // namespace dgcc::testing

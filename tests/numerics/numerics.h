// What all the tests of the numerical method share.
#pragma once

#include <cmath>
#include <string>

#include "dgcc/dgcc.h"
#include "tests/common/backends.h"
#include "tests/common/files.h"
#include "tests/numerics/exact_riemann.h"
#include "tests/numerics/profile.h"

namespace dgcc::testing {

inline Program example(const std::string& name) {
  return Program::from_file(source_file("examples/" + name + ".claw"));
}

inline Program example(const std::string& name, int order, int cells) {
  return example(name).with("order", order).with("cells", cells);
}

/// Makes the error of time stepping too small to hide that of the space discretisation.
inline Program exact_in_time(const Program& program, double tolerance = 1e-11) {
  return program.with("integrator", "dp54").with("tolerance", tolerance);
}

/// The relative change of an integral.
inline double drift(const Summary& summary, const std::string& column) {
  const Summary::Integral& integral = summary.integrals.at(column);
  return std::abs(integral.final / integral.initial - 1);
}

inline double rejected_share(const Summary& summary) {
  return 1.0 * summary.rejected / (summary.steps + summary.rejected);
}

/// The L1 error of density on (0, 1), where the gases met at `jump` at time 0.
inline double density_error(const Solver& solver, const ExactRiemann& exact, double jump) {
  const double t = solver.time();
  return Profile::of_interval(solver, "rho").l1_error([&](double x) {
    return exact.density((x - jump) / t);
  });
}

inline double sod_error(const Solver& solver) {
  return density_error(solver, {{1, 0, 1}, {0.125, 0, 0.1}}, 0.5);
}

class NumericsTest : public BackendTest {
 protected:
  static Solver solve(const Program& program, const Options& where = options()) {
    Solver solver(program, where);
    solver.advance_to(*solver.end());
    return solver;
  }

  static Solver after_steps(int steps, const Program& program, const Options& where = options()) {
    Solver solver(program, where);
    take_steps(solver, steps);
    return solver;
  }

  /// The second choice is for the simulated device.
  template <class Value>
  static Value sized(const Value& full, const Value& tiny) {
    return simulated() ? tiny : full;
  }
};

/// For figures that only show on a case too large for the simulated device. A real GPU runs them.
class LargeNumericsTest : public NumericsTest {
 protected:
  void SetUp() override {
    if (simulated()) GTEST_SKIP() << "too large for the simulated device";
    NumericsTest::SetUp();
  }
};

using Orders = std::vector<int>;

}  // namespace dgcc::testing

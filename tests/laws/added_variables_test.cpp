// Matrix states, `erf` and `random` in the kernels.
#include <cmath>

#include "dsl/evaluate.h"
#include "dsl/program.h"
#include "tests/common/backends.h"

namespace dgcc::testing {
namespace {

/// A matrix is carried along and turned.
constexpr const char* turning_matrix = R"(state S[dim][dim]
  flux S = outer(S, [1, 0])
  source S += [[0, -1], [1, 0]] * S
  positive 2 + erf(1e-12 * S[0][0])
  mesh = rectangle([-1, 0], [1, 0.5], [4, 1], quad)
  periodic left, right; periodic bottom, top
  exact = 1e12 * (2 + sin(pi * (x - t))) * [[cos(t), -sin(t)], [sin(t), cos(t)]] * [[1, 2], [3, 4]]
  output area = det(S / 1e12), noise = random(3), bell = erf(x))";

using AddedVariables = BackendTest;
DGCC_ON_EACH_BACKEND(AddedVariables);

TEST_P(AddedVariables, AMatrixAndTheBuiltInsWorkInBothPrecisions) {
  const dsl::Law law =
      dsl::Program::from_text(turning_matrix, "test.claw").lower(2, {.domain_size = 2}).law;
  const dsl::Evaluator on_host(law, {law.output_values[1]});
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    Options where = options();
    where.precision = precision;
    Solver solver(Program::from_text(turning_matrix), where);
    for (const Diagnostic& warning : solver.warnings()) ADD_FAILURE() << warning.text();
    solver.advance_to(simulated() ? 0.03 : 1);
    const Summary summary = solver.summary();
    for (const char* column : {"S_xx", "S_xy", "S_yx", "S_yy"}) {
      EXPECT_LT(summary.errors.at(column).l1, 2e9) << column;  // The entries reach 1e13.
    }
    EXPECT_NEAR(summary.integrals.at("area").final, -2 * 4.5, 2e-3);

    std::vector<Point> points;
    for (int i = 0; i < 100; ++i) points.push_back({i / 50.0 - 1, i / 200.0});
    const Table table = solver.sample(points);
    int same = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_NEAR(table.at(i, "bell"), std::erf(points[i][0]), 1e-6);
      same += table.at(i, "noise") == on_host({.position = points[i]})[0];
    }
    // A float's position may round to the next place of the lattice.
    EXPECT_GE(same, precision == Precision::Double ? 100 : 85);
  }
}

}  // namespace
}  // namespace dgcc::testing

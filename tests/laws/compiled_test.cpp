#include <cmath>

#include "tests/common/backends.h"
#include "tests/dsl/random_expression.h"

namespace dgcc::testing {
namespace {

using Compiled = BackendTest;
DGCC_ON_EACH_BACKEND(Compiled);

/// The smallest kernels there are, with u = -3 everywhere.
const std::string still_law =
    "state u\nflux u = 0\nmesh = interval(-1.5, 1.5, 2)\nperiodic left, right\norder = 1\n"
    "viscosity.detector = none\ninitial = -3\n";

TEST_P(Compiled, RandomExpressionsHaveTheirValues) {
  std::mt19937 random(5);
  std::vector<RandomExpression> expressions;
  std::string text = still_law;
  for (const Operation& operation : operations()) {
    for (const int depth : {1, 2}) {
      expressions.push_back(combined(operation, {random_expression(random, depth),
                                                 random_expression(random, 1), random_leaf(0)}));
      const std::string name = std::to_string(expressions.size() - 1);
      text += "fn f" + name + "(y, z) = " + expressions.back().text + "\n";
      text += "output e" + name + " = f" + name + "(0.4 - x / 2, x * u / 5 + 0.1)\n";
    }
  }
  std::vector<Point> points;
  for (int i = 0; i < 12; ++i) points.push_back({-1.41 + 0.2537 * i, 0, 0});
  const Table table = Solver(Program::from_text(text), options()).sample(points);
  for (std::size_t i = 0; i < expressions.size(); ++i) {
    for (std::size_t row = 0; row < points.size(); ++row) {
      const double x = points[row][0];
      const double expected = expressions[i].value({x, 0.4 - x / 2, -0.6 * x + 0.1});
      ASSERT_NEAR(table.at(row, "e" + std::to_string(i)), expected,
                  1e-10 * (1 + std::abs(expected)))
          << expressions[i].text;
    }
  }
}

TEST_P(Compiled, AwkwardNumbersAndNamesSurvive) {
  const std::string text = still_law + R"(
    param two = 2
    let ρ = u + 1; let double = ρ * 2; let __global__ = double + 1; let Real = __global__ * u
    let threadIdx = Real + 1; let sqrt = threadIdx * 2; let M_PI = sqrt + sqrt(x^2 * 16)
    output M_PI, half = 1/2 + 2^-1, cube = (-2)^3 + u^3, square = u^two, tiny = 1e-320 * two
    output huge = 123456789012345678901234567890 * x, safe = if u > 0 then log(u) else 1
    output undefined = max(0, log(u)), remainder = mod(u, two))";
  const Table table = Solver(Program::from_text(text), options()).sample({{0.5, 0, 0}});
  for (const auto& [name, expected] :
       std::map<std::string, double>{{"M_PI", 22},
                                     {"half", 1},
                                     {"cube", -35},
                                     {"square", 9},
                                     {"safe", 1},
                                     {"remainder", 1},
                                     {"huge", 6.172839450617284e28}}) {
    EXPECT_NEAR(table.at(0, name), expected, 1e-12 * std::abs(expected)) << name;
  }
  EXPECT_EQ(table.at(0, "tiny"), 2 * 1e-320);
  EXPECT_TRUE(std::isnan(table.at(0, "undefined")));
}

TEST_P(Compiled, CppFunctionsServeInFluxesAndData) {
  const Program program = Program::from_text(R"(
    cpp {
      #include <cmath>
      const double weights[] = {0.5, 0.25, 0.25};
      struct Sum { double value = 0; void add(double term) { value += term; } };
      double Real() { static const int one[] = {1}; return one[0]; }
      double carried(double u) {
        Sum sum;
        for (int i = 0; i < 3 + (u > 100); ++i) sum.add(weights[i % 3] * u);
        return std::max(sum.value, -100.0) * sqrt(1);
      }
      double ψ(double φ) { return std::sin(2 * M_PI * φ) * pow(-1, 2); }
    }
    state u
    flux u = carried(u) * Real()
    wavespeed = 1
    mesh = interval(0, 1, 8)
    periodic left, right
    exact = ψ(x - t)
    viscosity.detector = none)");
  Solver solver(program, options());
  solver.advance_to(0.02);
  EXPECT_NEAR(solver.sample({{0.02, 0, 0}}).at(0, "u"), 0, 1e-4);
  EXPECT_LT(solver.summary().errors.at("u").l1, 1e-4);
}

TEST(Manufactured, AnyLawConvergesWithItsDerivedSourceAndSpeed) {
  const Program program = Program::from_text(R"(
    state h, q[dim]
    flux h = (1 + x / 4) * q
    flux q = outer(q, q) / h + h^2 / 2 * I
    source q = -t * q
    mesh = rectangle([0, 0], [1, 1], [3, 3], triangle)
    manufactured = state(2 + sin(2 * x + y - t), [cos(x * y + t), exp(-x) * y] / 2)
    boundary default = exact
    order = 3; viscosity.detector = none; tolerance = 1e-10; integrator = dp54; end = 0.1)");
  const auto levels = converge(program, {.levels = 2}, options_for(Backend::Cpu));
  for (const char* column : {"h", "q_x", "q_y"})
    EXPECT_GT(levels.back().rates.at(column).l2, 3.5) << column;
}

}  // namespace
}  // namespace dgcc::testing

#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "tests/kernels/programs.h"

namespace dgcc::testing {
namespace {

struct Kind {
  std::string shape;
  int order;
  int quadrature = 0;
};

std::string name_of(const ::testing::TestParamInfo<Kind>& test) {
  return test.param.shape + std::to_string(test.param.order) + "_" +
         std::to_string(test.param.quadrature);
}

void PrintTo(const Kind& kind, std::ostream* out) { *out << kind.shape; }

Solver solver_for(const Kind& kind, std::string text) {
  text += "order = " + std::to_string(kind.order) + "\n";
  if (kind.quadrature > 0) text += "quadrature = " + std::to_string(kind.quadrature) + "\n";
  return Solver(Program::from_text(text), options_for(Backend::Cpu));
}

using Operator = ::testing::TestWithParam<Kind>;

// A steady polynomial of the full degree, held by its source, is exact in the discrete space.
TEST_P(Operator, IsExactForPolynomialsOfItsOrder) {
  const Kind& kind = GetParam();
  Solver solver = solver_for(kind, unit_mesh(kind.shape, kind.shape == "tet" ? 1 : 2, false) +
                                       "state u\n"
                                       "flux u = u * [1, -0.5, 0.25]\n"
                                       "manufactured = ((1 + x + 2 * y - z) / 4)^" +
                                       std::to_string(kind.order) +
                                       "\n"
                                       "boundary default = exact\n"
                                       "viscosity.detector = none\n"
                                       "end = 1\n");
  const Summary summary = after_steps(solver, 5);
  EXPECT_GT(summary.t, 0);
  EXPECT_LT(summary.errors.at("u").linf, 1e-12);
}

INSTANTIATE_TEST_SUITE_P(HighestOrdersAndRules, Operator,
                         ::testing::Values(Kind{"interval", 15}, Kind{"triangle", 10},
                                           Kind{"quad", 10}, Kind{"tet", 7}, Kind{"hex", 7},
                                           Kind{"triangle", 3, 21}, Kind{"tet", 2, 18},
                                           Kind{"hex", 2, 9}),
                         name_of);

using StepLimit = ::testing::TestWithParam<Kind>;

// Noise under a flux that only damps jumps excites the stiffest modes. The tolerance is too loose
// to help, so the stability limit alone has to keep the noise from growing.
TEST_P(StepLimit, KeepsNoiseFromGrowing) {
  const Kind& kind = GetParam();
  Solver solver =
      solver_for(kind, unit_mesh(kind.shape, 2, true) +
                           "state u\n"
                           "flux u = 0 * pos\n"
                           "wavespeed = 1\n"
                           "initial = sin(1000 * x^2 + 777 * y^2 + 333 * z^2 + 100 * x * y)\n"
                           "tolerance = 0.9\n"
                           "end = 1e6\n");
  for (const double scale : {0.0, 1.0, 30.0}) {
    solver.set("viscosity.scale", scale);
    solver.reset();
    const Summary::Range before = solver.summary().range.at("u");
    const Summary after = after_steps(solver, 150);
    EXPECT_EQ(after.max_viscosity > 0, scale > 0);
    EXPECT_EQ(after.rejected, 0) << "scale " << scale;
    EXPECT_LT(after.range.at("u").max - after.range.at("u").min, 1.2 * (before.max - before.min))
        << "scale " << scale;
  }
}

INSTANTIATE_TEST_SUITE_P(EachShape, StepLimit,
                         ::testing::Values(Kind{"interval", 1}, Kind{"interval", 9},
                                           Kind{"triangle", 1}, Kind{"triangle", 4},
                                           Kind{"quad", 3}, Kind{"tet", 1}, Kind{"tet", 3},
                                           Kind{"hex", 2}),
                         name_of);

using MassScaling = ::testing::TestWithParam<Kind>;

// Without mass scaling, the viscosity at a jump shortens the step by a third.
TEST_P(MassScaling, KeepsTheStepAndTheIntegralAtAJump) {
  const Kind& kind = GetParam();
  Solver solver = solver_for(kind, unit_mesh(kind.shape, 2, true) +
                                       "state u\n"
                                       "flux u = 0 * pos\n"
                                       "wavespeed = 1\n"
                                       "initial = if x < 0.3 then 1 else 0\n"
                                       "end = 1e6\n");
  const auto first_step = [&](double scale) {
    solver.set("viscosity.scale", scale);
    solver.reset();
    const Step step = solver.step();
    EXPECT_EQ(step.max_viscosity > 0, scale > 0);
    return step.dt;
  };
  EXPECT_GT(first_step(1) / first_step(0), 0.9);
  const Summary::Integral integral = solver.summary().integrals.at("u");
  solver.set("viscosity.scale", 1);
  EXPECT_NEAR(after_steps(solver, 20).integrals.at("u").final, integral.initial, 1e-14);
}

INSTANTIATE_TEST_SUITE_P(EachShape, MassScaling,
                         ::testing::Values(Kind{"interval", 4}, Kind{"triangle", 4},
                                           Kind{"quad", 3}, Kind{"tet", 3}, Kind{"hex", 2}),
                         name_of);

using PlacedValues = BackendTest;
DGCC_ON_EACH_BACKEND(PlacedValues);

TEST_P(PlacedValues, FollowTheParams) {
  const Program heated = Program::from_text(unit_mesh("quad", 2, true) + R"(
    param rate = 1
    state u
    flux u = 0 * pos
    source u = 2 * t * exp(rate * x) * cos(y)
    viscosity.detector = none
    initial = 0
    end = 100)");
  EXPECT_NE(emit(heated, Target::Cpu).find("= placed[1];"), std::string::npos);
  Solver solver(heated, options());
  solver.advance_to(1);
  const double first = std::expm1(1) * std::sin(1);
  EXPECT_NEAR(solver.summary().integrals.at("u").final, first, 1e-9);
  solver.set("rate", -2);
  solver.advance_to(2);
  EXPECT_NEAR(solver.summary().integrals.at("u").final, first - 1.5 * std::expm1(-2) * std::sin(1),
              1e-9);
}

TEST(Lanes, DoNotChangeTheAnswer) {
  const Program blast = Program::from_text(
      unit_mesh("triangle", 5, true) +
      "use euler\n"
      "initial = gas(1, [1, 0], if norm(pos - [0.5, 0.4]) < 0.3 then 100 else 0.01)\n"
      "order = 3\n"
      "end = 1\n");
  const auto solve = [&](int lanes) {
    Options options = options_for(Backend::Cpu);
    options.lanes = lanes;
    Solver solver(blast, options);
    EXPECT_GT(after_steps(solver, 20).max_viscosity, 0);
    return solver.state().values;
  };
  const std::vector<double> one = solve(1);
  const std::vector<double> many = solve(16);
  ASSERT_EQ(one.size(), many.size());
  for (std::size_t i = 0; i < one.size(); ++i) {
    ASSERT_NEAR(one[i], many[i], 1e-10 * (1 + std::abs(one[i])));
  }
}

}  // namespace
}  // namespace dgcc::testing

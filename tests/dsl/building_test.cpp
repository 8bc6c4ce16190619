// Building on a law: `+=`, `with`, added variables, matrix states, and names that a program keeps.
#include <cmath>

#include "tests/common/files.h"
#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

Numbers outputs_at(const std::string& list, int dim, const PointValues& point = {.state = {0}}) {
  const Law law = program("state s; flux s = 0; output " + list).lower(dim, {.domain_size = 1}).law;
  return values(law, law.output_values, point);
}

TEST(Building, AdditionsFollowTheUsedFilesInAnyOrder) {
  const testing::TemporaryFolder folder;
  folder.write("base.claw", "state a, v[dim]; flux a = v; flux v = a * I; source v = [1, 2]");
  folder.write("more.claw", "use \"base.claw\"; source v += a * pos; source v += 0");
  const Law law = Program::from_text(R"(use "more.claw"
      source v += [10, 20]; flux v += I; source a += 3
      flux a += [0, 0, 9]; flux a += pos; flux a = 2 * v)",
                                     "test.claw", folder.path())
                      .lower(2)
                      .law;
  const PointValues point{.state = {2, 3, 4}, .position = {5, 7}};
  EXPECT_TRUE(near(values(law, law.source, point), {3, 21, 36}));
  EXPECT_TRUE(near(values(law, law.flux, point), {11, 15, 3, 0, 0, 3}));
}

TEST(Building, EachPartKeepsItsOwnNamesAndItsOwnErrors) {
  const Law law =
      law_of("use mhd; param cleaning_rate = 2; fn dot(a, b) = 7; source psi += dot(1, 1)");
  EXPECT_EQ(values(law, {law.source[8]}, {.state = {1, 0, 0, 0, 0, 0, 0, 1, 3}})[0], 1);
  EXPECT_TRUE(contains(errors_of("use euler\nsource m += 1\nsource m += m", 2),
                       "test.claw:2:13: error: the source of 'm' must be a vector of 2"));
  EXPECT_TRUE(
      contains(errors_of("use euler\nviscous E += rho\nviscous E += nu"), "test.claw:2:14"));
  EXPECT_TRUE(contains(errors_of("use euler\nflux e += 1"), "'e' is not a state variable"));
}

TEST(Building, AViscousAdditionKeepsTheDefaultCoupling) {
  const PointValues point{.state = {1}, .gradient = {3}, .viscosity = 2};
  for (const auto& [text, expected] : {std::pair{"", 6 + 60}, {"viscous u = 0", 60}}) {
    const Law law = law_of(std::string("use burgers; viscous u += 10 * nu * grad(u);") + text);
    EXPECT_TRUE(near(values(law, law.viscous, point), {1.0 * expected}));
  }
}

TEST(Building, WithReplacesVariablesAndAddedOnesStartAtZero) {
  const std::string dyed = "use euler; state dye, w[2]; flux dye = dye * u; flux w = 0\n";
  const Law law = law_of(dyed + "initial = with(gas(2, 1, 0.4), w = [x, 5], rho = 3)");
  EXPECT_TRUE(near(values(law, law.initial, {.position = {4}}), {3, 2, 2, 0, 4, 5}));
  for (const auto& [value, message] :
       {std::pair{"state(1, 0, 1)", "takes 5, a value for each variable"},
        {"with(0, p = 1)", "'p' is not a state variable"},
        {"with(0, dye = 1, dye = 2)", "'dye' is given twice"},
        {"with(0, 1)", "as in with(S, name = 0)"},
        {"with(dye = 1)", "as in with(S, name = 0)"},
        {"with(1, dye = 1)", "what 'with' starts from must be a state"},
        {"with(0, w = 1)", "'w' must be a vector of 2"}}) {
    EXPECT_TRUE(contains(errors_of(dyed + "initial = " + value), message));
  }
}

TEST(Building, WallsAndNumericalFluxesCarryADye) {
  for (const char* start :
       {"euler; riemann = hllc", "euler; riemann = hll", "shallow_water", "wave", "maxwell"}) {
    const Law law = law_of(std::string("use ") + start +
                           "; state dye; flux dye = dye / 4; boundary default = wall");
    PointValues point{.state = Numbers(law.components, 1), .normal = {1}};
    point.state[1] = 0.25;
    point.state.back() = 8;
    point.outside = point.state;
    EXPECT_EQ(values(law, law.boundaries[0].outside, point).back(), 8) << start;
    EXPECT_NEAR(values(law, law.riemann, point).back(), 2, 1e-14) << start;
  }
  // A contact is exact under hllc, so the dye is the upwind side's.
  const Law law = law_of("use euler; riemann = hllc; state dye; flux dye = dye * u");
  const PointValues contact{.state = {1, 0.5, 3.125, 4}, .outside = {2, 1, 3.25, 0}, .normal = {1}};
  EXPECT_NEAR(values(law, law.riemann, contact).back(), 2, 1e-14);
}

TEST(Building, AMatrixStateHasAFluxForEachEntry) {
  const std::string start = "state S[dim][dim]; source S = transpose(S); flux S = ";
  const PointValues point{.state = {1, 2, 3, 4}};
  for (const char* flux : {"outer(S, [1, 10])", "[outer(S[0], [1, 10]), outer(S[1], [1, 10])]"}) {
    const Law law = law_of(start + flux, 2);
    EXPECT_EQ(law.state[0].columns, (std::vector<std::string>{"S_xx", "S_xy", "S_yx", "S_yy"}));
    EXPECT_TRUE(near(values(law, law.flux, point), {1, 10, 2, 20, 3, 30, 4, 40}));
    EXPECT_TRUE(near(values(law, law.source, point), {1, 3, 2, 4}));
    EXPECT_EQ(law.sensors.back().entry, 3);
  }
  for (const int dim : {1, 2, 3}) EXPECT_EQ(law_of(start + "0", dim).flux.size(), dim * dim * dim);
  EXPECT_TRUE(contains(errors_of(start + "S", 2), "must be a 4x2 matrix in 2D"));
  EXPECT_TRUE(contains(errors_of("state S[2, 2]"), "S[dim][dim]"));
  EXPECT_TRUE(contains(errors_of("state S[9][9]"), "the state is too large"));
}

TEST(Building, SumDeterminantInverseAndErrorFunction) {
  EXPECT_TRUE(near(outputs_at("sum([1, 2, 4]), sum(I), det([[1, 2], [3, 4]]), det(2 * I)", 3),
                   {7, 3, -2, 8}));
  EXPECT_TRUE(near(outputs_at("inverse([[1, 2], [3, 4]])", 2), {-2, 1, 1.5, -0.5}));
  const std::string matrix = "[[2, 1, 0, 3], [1, 5, 1, 0], [7, 1, 4, 1], [0, 2, 1, 6]]";
  EXPECT_TRUE(
      near(outputs_at("inverse(" + matrix + ") * " + matrix + " * [1, 2, 3, 4]", 1), {1, 2, 3, 4}));
  // From Abramowitz and Stegun's table 7.1.
  EXPECT_TRUE(near(outputs_at("erf(x), grad(erf(x))", 1, {.state = {0}, .position = {0.5}}),
                   {0.5204998778, 0.8787825789}, 1e-10));
  EXPECT_TRUE(contains(errors_of("use burgers; output det([1, 2])"), "takes a square matrix"));
}

TEST(Building, RandomNumbersAreUniformAndIndependent) {
  const Law law =
      program("state s; flux s = 0; output random(1), random(2)").lower(2, {.domain_size = 1}).law;
  const Evaluator draw(law, law.output_values);
  constexpr int side = 200;
  constexpr double count = side * side;
  Numbers tenths(10);
  double between_seeds = 0, between_points = 0, last = 0;
  for (int i = 0; i < side * side; ++i) {
    const int row = i / side;
    const std::array<double, 3> x{1.0 * (i % side) / side - 0.5, 1.0 * row / side};
    const Numbers drawn = draw({.position = x});
    ASSERT_EQ(drawn, draw({.position = {x[0] - 1e-15, x[1] + 1e-15}}));
    tenths.at(static_cast<std::size_t>(std::floor(10 * drawn[0]))) += 1 / count;
    between_seeds += 12 * (drawn[0] - 0.5) * (drawn[1] - 0.5) / count;
    between_points += 12 * (drawn[0] - 0.5) * last / count;
    last = drawn[0] - 0.5;
  }
  // Four standard deviations.
  for (const double share : tenths) EXPECT_NEAR(share, 0.1, 4 * 0.3 / side);
  EXPECT_NEAR(between_seeds, 0, 4.0 / side);
  EXPECT_NEAR(between_points, 0, 4.0 / side);
  EXPECT_TRUE(
      contains(errors_of("use burgers; param a = random(1)"), "cannot depend on the position"));
}

TEST(Building, AProgramKeepsItsOwnNames) {
  const testing::TemporaryFolder folder;
  for (const std::string name : {"mach", "outlet", "inlet", "far_field", "gas_like", "sum", "det",
                                 "inverse", "random", "with", "weight"}) {
    const std::vector<std::pair<std::string, std::string>> forms{
        {"param " + name + " = 7", name},
        {"let " + name + " = 7", name},
        {"fn " + name + "(a) = 7", name + "(1)"},
        {"state " + name + "; flux " + name + " = 0", "7 + 0 * " + name},
        {"output " + name + " = 1", "7"}};
    for (const auto& [definition, use] : forms) {
      folder.write("own.claw", definition);
      for (const std::string& start :
           {"use euler; " + definition, std::string("use \"own.claw\"; use euler")}) {
        const std::string text = start + "; boundary " + name + " = wall; output own = " + use;
        const Law law = Program::from_text(text, "test.claw", folder.path()).lower(1).law;
        EXPECT_EQ(values(law, law.output_values, {.state = {1, 1, 1, 1}}).back(), 7) << text;
      }
    }
  }
  // The library's `inlet` goes on calling the library's.
  const Law law = law_of(R"(use euler; param outlet = 0.5; param gas_like = 1
      cpp { double with(double a) { return a; } double mach(double a) { return 2 * a; } }
      boundary inlet = inlet(with(outlet), mach(gas_like), [1]))");
  EXPECT_TRUE(near(values(law, law.boundaries[0].outside, {.state = {2, 0, 1.25}, .normal = {-1}}),
                   {2, 0, 1.25}));
  EXPECT_EQ(errors_of("use euler; monitor mach = maximum(u); let fast = mach > 2; stop = fast"),
            "");
  EXPECT_EQ(errors_of("use euler; monitor mach = maximum(mach); let fast = mach > 2; output fast"),
            "");
}

}  // namespace
}  // namespace dgcc::dsl

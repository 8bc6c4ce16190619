#include <cmath>
#include <numbers>

#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

const std::string scalar_law = "state u\nflux u = 0\n";

/// At u = -3, pos = [0.5, 2, 4] and t = 7.
Numbers value_of(const std::string& expression, int dim = 1, const std::string& more = "") {
  const Law law = law_of(scalar_law + more + "\noutput result = " + expression, dim);
  return values(law, law.output_values, {.state = {-3}, .position = {0.5, 2, 4}, .time = 7});
}

void expect_values(const std::vector<std::pair<std::string, Numbers>>& cases, int dim = 1) {
  for (const auto& [expression, expected] : cases) {
    EXPECT_TRUE(near(value_of(expression, dim), expected)) << expression;
  }
}

TEST(Expression, ArithmeticMeansWhatAMathematicianExpects) {
  expect_values({{"1/2", {0.5}},
                 {"2^-1", {0.5}},
                 {"(-2)^3", {-8}},
                 {"-2^2", {-4}},
                 {"u^2", {9}},
                 {"u^-3", {-1.0 / 27}},
                 {"u^21", {-10460353203}},
                 {"2^3^2", {512}},
                 {"2^-1*4", {2}},
                 {"1 - 2 - 3", {-4}},
                 {"8 / 2 / 2", {2}},
                 {"1 + 2 * u", {-5}},
                 {"--u", {-3}},
                 {"+u * -u", {-9}},
                 {"x^1.5", {std::pow(0.5, 1.5)}},
                 {"u^0", {1}},
                 {".5 + 5. + 1E1 + 1d-1", {15.6}},
                 {"123456789012345678901234567890", {1.2345678901234568e29}},
                 {"mod(u, 2)", {1}},
                 {"mod(3, -2)", {-1}},
                 {"clamp(u, -1, 1)", {-1}},
                 {"sign(0 * u)", {0}},
                 {"min(4, u, 2)", {-3}},
                 {"atan2(1, -1)", {0.75 * std::numbers::pi}},
                 {"t + y + z", {7}}});
  EXPECT_EQ(value_of("1e-320")[0], 1e-320);
  EXPECT_EQ(value_of("1e-400")[0], 0);
}

TEST(Expression, ConditionsHaveTheirPrecedence) {
  expect_values({{"not u > 0 and x < 0 or t == 7", {1}},
                 {"not (u < 0 or x > 0)", {0}},
                 {"0 < x < 0.25", {0}},
                 {"0 < x <= 0.5", {1}},
                 {"(u < 0) != (x < 0)", {1}},
                 {"if u > 0 then 1 else if x > 0 then 2 else 3", {2}},
                 {"1 + if u < 0 then 1 else 2 + 5", {2}},
                 {"if u < 0 then x > 1 else true", {0}}});
}

TEST(Expression, NanStaysUnlessItsBranchIsNotTaken) {
  EXPECT_EQ(value_of("if u > 0 then log(u) else 1")[0], 1);
  for (const char* expression :
       {"0 * log(u)", "log(u) - log(u)", "min(log(u), 1)", "max(1, log(u))"}) {
    EXPECT_TRUE(std::isnan(value_of(expression)[0])) << expression;
  }
}

TEST(Expression, HabitsFromElsewhereAreUnderstood) {
  expect_values({{"u**2", {9}},
                 {"u < 0 && !(x > 1) || t ≠ 7", {1}},
                 {"2 − u", {5}},
                 {"1e−1 × 20", {2}},
                 {"u² · 2", {18}},
                 {"cos(π)", {-1}},
                 {"1\u00A0+\u200B2", {3}},
                 {"x ≤ 0.5", {1}}});
}

TEST(Expression, VectorsAndMatrices) {
  expect_values({{"[[1, 2], [3, 4]] * [1, u]", {-5, -9}},
                 {"[1, u] * [[1, 2], [3, 4]]", {-8, -10}},
                 {"[[1, 2], [3, 4]] * [[0, 1], [1, 0]]", {2, 1, 4, 3}},
                 {"[[1, 2], [3, 4]][1][0]", {3}},
                 {"transpose([[1, 2, 3], [4, 5, 6]])", {1, 4, 2, 5, 3, 6}},
                 {"outer([1, 2], [3, u])", {3, -3, 6, -6}},
                 {"cross([1, 2, 3], [4, 5, 6])", {-3, 6, -3}},
                 {"cross([1, 2], [3, 4])", {-2}},
                 {"norm([u, 4])", {5}},
                 {"trace([[1, 2], [3, 4]])", {5}},
                 {"max(abs([u, 1]), 2)", {3, 2}},
                 {"if u < 0 then 0 else [1, 2]", {0, 0}}},
                2);
}

TEST(Expression, IdentityAndPositionTakeTheSizeThatTheirPlaceNeeds) {
  expect_values({{"pos", {0.5, 2}},
                 {"2 * pos + [1, 1, 1]", {2, 5, 1}},
                 {"trace(u * I)", {-6}},
                 {"outer([1, 0, 0], [0, 0, 2]) + I", {1, 0, 2, 0, 1, 0, 0, 0, 1}},
                 {"I * [1, 2, 3]", {1, 2, 3}},
                 {"cross(pos, [0, 0, 1])", {2, -0.5, 0}},
                 {"(I - outer(pos, pos)) * [1, 0, 5]", {0.75, -1, 5}}},
                2);
}

TEST(Expression, InOneDimensionSmallShapesStandForEachOther) {
  expect_values({{"[u] + 1", {-2}},
                 {"[u] * [u]", {9}},
                 {"[[u]] + I", {-2}},
                 {"dot(u, pos)", {-1.5}},
                 {"outer(u, 2) - 1", {-7}},
                 {"sin(pos)^2 + cos(x)^2", {1}},
                 {"u[0]", {-3}},
                 {"pos < 1", {1}},
                 {"[pos, 1] / [2]", {0.25, 0.5}},
                 {"trace(u)", {-3}},
                 {"self^2 + (2 * u).u", {3}}});
}

TEST(Expression, BlocksAndFunctionsHaveTheirOwnNames) {
  EXPECT_EQ(value_of("{ let u = u + 1; let a = { let u = 10; u }\n  a + u }")[0], 8);
  EXPECT_EQ(value_of("f(2)", 1, "let twice = 2 * u\nfn f(u) = u + twice")[0], -4);
  EXPECT_EQ(value_of("later", 1, "let later = early + 1\nlet early = 1")[0], 2);
}

TEST(Expression, AConditionOnTheDimensionGuardsShapes) {
  const std::string lets =
      "let wind = if dim == 1 then [1] else [1, 2]\nlet up = wind[1]\nlet twice = 2 * up";
  EXPECT_EQ(value_of("if dim > 1 then twice else 0", 1, lets)[0], 0);
  EXPECT_EQ(value_of("if dim > 1 then twice else 0", 2, lets)[0], 4);
}

TEST(Expression, AStatementGoesOnWhileItIsUnfinished) {
  EXPECT_EQ(value_of("\n 1 + # a comment\n\n 2 * (3\n - 1)")[0], 5);
  EXPECT_EQ(value_of("if u < 0\n then\n 1\n else\n 2")[0], 1);
  EXPECT_EQ(value_of("{\n let a = 1\n -a\n}")[0], -1);
}

TEST(Expression, NamesMayBeAnyWord) {
  const std::string names =
      "param γ = 2; let ρ₀ = 3; let sin = 4; let int = 5; let end = 6; let default = 7; let flux = "
      "8\n"
      "let cafe\u0301 = 9; fn max(a) = 10; let rusanov = 11";
  EXPECT_EQ(value_of("γ + ρ₀ + sin + sin(0) + int + end + default + flux + café + max(0) + rusanov",
                     1, names)[0],
            65);
}

TEST(Expression, LongSumsAndChainsAreNotDeep) {
  std::string sum = "u";
  std::string table;
  std::string lets = "let a0 = u\n";
  for (int i = 1; i <= 5000; ++i) {
    sum += " + x";
    table += "if u > " + std::to_string(i) + " then 0 else ";
    lets += "let a" + std::to_string(i) + " = a" + std::to_string(i - 1) + " + 1\n";
  }
  EXPECT_EQ(value_of(sum)[0], 2497);
  EXPECT_EQ(value_of(table + "4")[0], 4);
  EXPECT_EQ(value_of("a5000", 1, lets)[0], 4997);
}

}  // namespace
}  // namespace dgcc::dsl

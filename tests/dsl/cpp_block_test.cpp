#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

TEST(CppBlock, ItsFunctionsRunOnTheHost) {
  const Law law = law_of(R"(use burgers
cpp {
  #include <cmath>
  const double table[] = {1, 2, 4};  // A } in a comment.
  int twice(int i) { return '}' == 0 ? 0 : 2 * i; }
}
cpp { double sum(double n, double scale) {
  double total = 0;
  for (int i = 0; i < n; ++i) total += table[i] * std::max(twice(1), 0.5);
  return std::abs(total * scale) * cos(2 * M_PI);
} }
param a = sum(2, -0.5)
initial = sum(3, x))");
  EXPECT_EQ(law.param_values.back(), 3);
  EXPECT_EQ(values(law, law.initial, {.position = {2}})[0], 28);
}

TEST(CppBlock, ErrorsPointIntoTheProgram) {
  const std::vector<std::array<std::string, 3>> faults = {
      {"double f(double a) {\n\treturn /* ρ */ b; }", "4:17", "undeclared identifier 'b'"},
      {"double f(double a) { if (a > 0) return 1; }", "3:43", "does not return a value"},
      {"double f(int a) { return a; }", "3:8", "must take and return doubles"},
      {"double f(double a, double b) { return a; }", "5:11", "takes 2 arguments"},
      {"double f(double a) { return f(a); }", "3:29", "calls itself"},
      {"double g(double); double f(double a) { return g(a); }", "3:47", "has no body"},
      {"double n = 0; double f(double a) { return n += a; }", "3:8", "declare it const"},
      {"double f(double a) { static int n; return ++n; }", "3:33", "declare it const"},
      {"const double k = sqrt(2.0); double f(double a) { return k; }", "3:14",
       "compile-time constant"},
      {"double f(double a) { return *new double(a); }", "3:30", "every back end"},
      {"#include <vector>", "3:1", "no headers"},
      {"double f(double a) { return a;", "2:5", "never closed"}};
  for (const auto& [code, place, message] : faults) {
    const std::string errors = errors_of("use burgers\ncpp {\n" + code + "\n}\ninitial = f(x)");
    EXPECT_TRUE(contains(errors, "test.claw:" + place + ": error: ")) << code;
    EXPECT_TRUE(contains(errors, message));
  }
}

TEST(CppBlock, WhereADerivativeIsNeededItSaysWhatToWrite) {
  const std::string law = "cpp { double f(double a) { return a; } }\nstate u\n";
  EXPECT_TRUE(contains(errors_of(law + "flux u = f(u)"), "add 'wavespeed = ...'"));
  EXPECT_TRUE(contains(errors_of(law + "flux u = u\nmanufactured = f(x)"),
                       "give 'exact' and its 'source'"));
  EXPECT_TRUE(contains(errors_of(law + "flux u = u\nviscous u = nu * grad(f(u))"),
                       "gradient of its arguments"));
  EXPECT_EQ(errors_of(law + "flux u = if f(u) > 0 then f(x) * u else 0"), "");
}

}  // namespace
}  // namespace dgcc::dsl

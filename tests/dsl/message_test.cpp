#include <ctime>

#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

constexpr int allowed_seconds = DGCC_SLOWDOWN;

struct Fault {
  std::string text;     ///< Follows a first line.
  std::string place;    ///< LINE:COLUMN
  std::string message;  ///< A part of it.
};

int count_of(const std::string& text, const std::string& part) {
  int count = 0;
  for (std::size_t at = text.find(part); at != text.npos; at = text.find(part, at + 1)) ++count;
  return count;
}

/// Each fault gives one error, and no echoes.
void expect_faults(const std::string& first_line, const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    SCOPED_TRACE(fault.text);
    const std::string errors = errors_of(first_line + "\n" + fault.text, 2);
    EXPECT_TRUE(contains(errors, "test.claw:" + fault.place + ": error: "));
    EXPECT_TRUE(contains(errors, fault.message));
    EXPECT_EQ(count_of(errors, ": error: "), 1) << errors;
  }
}

TEST(Message, Syntax) {
  expect_faults(
      "use euler",
      {{"let a = (1 + 2\nend = a", "2:15", "to close this '('"},
       {"let a = 1 +\nend = a", "2:12", "expected an expression before the end of the line"},
       {"let a = 1\n  + 2", "3:3", "put that at its end"},
       {"let a = if x > 0 then 1", "2:24", "expected 'else'"},
       {"let a = 1 2", "2:11", "expected an operator"},
       {"let a = { let b = 1 }", "2:21", "ends with its result"},
       {"let a = {\n let b = 1 +* 2\n let d = b\n d\n}", "3:13", "expected an expression"},
       {"let if = 1", "2:5", "expected a name"},
       {"boundry left = wall", "2:1", "did you mean 'boundary'?"},
       {"boundary far-field = wall", "2:13", "stands in quotes"},
       {"periodic a, b, d", "2:1", "pairs two"},
       {"order 3", "2:7", "expected '='"},
       {"mesh = \"a.msh", "2:8", "not closed"},
       {"use my.claw", "2:5", "in quotes"},
       {"let a = 1e999", "2:9", "too large"},
       {"let a = $", "2:9", "U+0024"}});
}

TEST(Message, HabitsFromElsewhere) {
  expect_faults("use euler", {{"param gamma = 1,4", "2:16", "write 1.4"},
                              {"initial = gas(1, 0, 0,1)", "2:11", "write 0.1"},
                              {"let a = 2x", "2:9", "write 2 * x"},
                              {"let a = 2(x + 1)", "2:10", "write '*'"},
                              {"let a = x // half", "2:11", "a comment starts with '#'"},
                              {"let a = x % 2", "2:11", "mod(a, b)"},
                              {"let a = x > 0 ? 1 : 2", "2:15", "if a then b else c"},
                              {"let a = if x = 0 then 1 else 2", "2:14", "write '=='"},
                              {"let a = pow(x, 2)", "2:9", "(x^2)"},
                              {"let a = u.x", "2:11", "v[0]"},
                              {"let a = I[0, 1]", "2:12", "A[row][column]"},
                              {"let a = (x > 0) * 2", "2:17", "then 1 else 0"},
                              {"def f(a) = a", "2:1", "fn f(a)"},
                              {"fn f(a) = { return a }", "2:13", "leave out 'return'"},
                              {"gamma = 2", "2:1", "becomes: param gamma = 2"},
                              {"speed = 2", "2:1", "'param speed = ...'"}});
}

TEST(Message, Names) {
  expect_faults("use euler",
                {{"let a = gama", "2:9", "did you mean 'gamma'?"},
                 {"fn never_called(a) = sqr(a)", "2:22", "did you mean 'sqrt'?"},
                 {"let a = if dim == 2 then 1 else Rho", "2:33", "did you mean 'rho'?"},
                 {"let p = 1", "2:5", "<euler>:7:5: note"},
                 {"fn gas(a) = a", "2:4", "already defined"},
                 {"param gamma = 1\nparam gamma = 2", "3:7", "test.claw:2:7: note"},
                 {"order = 1\norder = 2", "3:1", "given twice"},
                 {"exact = gas(1, 0, 1)\nmanufactured = gas(1, 0, 1)", "3:1", "not both"},
                 {"boundary a = wall\nboundary b, a = self", "3:13", "already has a condition"},
                 {"param nu = 1", "2:7", "built-in name"},
                 {"flux e = u", "2:6", "did you mean 'E'?"},
                 {"riemann = hlcc", "2:11", "did you mean 'hllc'?"},
                 {"riemann = gas", "2:11", "takes two states"},
                 {"use eular", "2:5", "did you mean 'euler'?"},
                 {"let a = b\nlet b = a", "3:9", "in terms of itself"},
                 {"flux rho = flux(self).m", "2:12", "in terms of itself"},
                 {"fn f(a) = g(a)\nfn g(a) = f(a)\nend = f(1)", "3:11", "recursion"},
                 {"boundary a = exact", "2:14", "not given"}});
  expect_faults("state a", {{"state b\nflux a = 0", "2:7", "'b' has no flux"},
                            {"flux a = 0\noutput a = 2 * a", "3:8", "under the name 'a'"}});
  EXPECT_TRUE(contains(errors_of(""), "test.claw:1:1: error: the program has no state"));
}

TEST(Message, Shapes) {
  expect_faults(
      "use euler",
      {{"let a = m + [1, 2, 3]", "2:11", "cannot add a vector of 2 and a vector of 3"},
       {"let a = m * u", "2:11", "dot(a, b) or outer(a, b)"},
       {"flux m = outer(m, u) + p", "2:22", "multiply the real by I"},
       {"flux m = m", "2:10", "must be a 2x2 matrix in 2D, but this is a vector of 2"},
       {"param gamma = [1, 2]", "2:15", "'gamma' must be a real, but this is a vector of 2"},
       {"source m = 1", "2:12", "must be a vector of 2, but this is a real"},
       {"initial = 1", "2:11", "must be a state(rho, m, E), but this is a real"},
       {"initial = state(1, 0)", "2:11", "takes 3"},
       {"initial = gas(1, [0, 0, 0], 1)", "2:18",
        "'u' must be a vector of 2 in 2D, but this is a vector of 3"},
       {"fn f(a) = a + m\nlet b = f(1)", "2:13", "3:9: note: in this call of 'f'"},
       {"let a = if x > 0 then m else 1", "2:9", "one is a vector of 2, and the other a real"},
       {"let a = if x then 1 else 2", "2:12", "must be a boolean"},
       {"let a = m[2]", "2:9", "no entry 2"},
       {"let a = m[gamma]", "2:11", "fixed number"},
       {"positive p > 0", "2:10", "not conditions"}});
}

TEST(Message, WhatAPlaceMayRead) {
  expect_faults(
      "use euler",
      {{"initial = gas(1, 0, p)", "2:21", "'initial' cannot depend on the state, but 'p' does"},
       {"flux rho = rho * normal", "2:18", "the normal"},
       {"flux rho = m - 0.1 * grad(rho)", "2:22", "'diffusion"},
       {"viscous rho = (nu + 0.01) * grad(rho)", "2:15", "physical diffusion"},
       {"viscous rho = nu * grad(grad(rho)[0])", "2:25", "another 'grad'"},
       {"fn f(L, R) = c * (L - R)\nriemann = f", "2:14", "L.c"},
       {"param a = x", "2:11", "the position"},
       {"end = t", "2:7", "the time"}});
}

TEST(Message, Settings) {
  expect_faults("use euler",
                {{"order = 11", "2:9", "from 1 to 10 in 2D"},
                 {"order = 2.5", "2:9", "whole number"},
                 {"end = -1", "2:7", "negative"},
                 {"tolerance = 0", "2:13", "above 0"},
                 {"param a = 1 / 0", "2:11", "must be finite"},
                 {"integrator = rk4", "2:14", "one of bs32, ssp43, dp54, rkc"},
                 {"viscosity.sensr = p", "2:1", "did you mean 'viscosity.sensor'?"},
                 {"mesh = interval(1, 0, 4)", "2:17", "from low to high"},
                 {"mesh = interval(0, 1, 0)", "2:23", "whole number"},
                 {"mesh = interval(0, 1, cells)", "2:23", "unknown name"},
                 {"mesh = rectangle([0, 0], [1, 1], [2, 2], tet)", "2:42", "triangle, quad"},
                 {"mesh = rectangel(0, 1, 2)", "2:8", "did you mean 'rectangle'?"}});
}

TEST(Message, TheCaretIsRightAfterTabsAndUnicode) {
  EXPECT_EQ(errors_of("use euler\n\tlet ρ速 =\tgama"),
            "test.claw:2:11: error: unknown name 'gama'; did you mean 'gamma'?\n"
            "\tlet ρ速 =\tgama\n"
            "\t         \t^~~~");
}

TEST(Message, SeveralErrorsComeAtOnceAndInOrder) {
  const std::string shapes = errors_of("use euler\nsource m = [1, 2, 3]\nlet a = b\norder = 0", 2);
  EXPECT_EQ(count_of(shapes, ": error: "), 3);
  EXPECT_LT(shapes.find(":2:12:"), shapes.find(":3:9:"));
  EXPECT_EQ(count_of(errors_of("use euler\nlet a = )\nlet b = a + d\nend = 1 1"), ": error: "), 3);
}

TEST(Message, LimitsRefuseQuickly) {
  const auto repeated = [](const std::string& part, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += part;
    return text;
  };
  const auto tower = [](const std::string& body, int height) {
    std::string text = "fn f0(a) = sin(a)\n";
    for (int i = 1; i <= height; ++i) {
      std::string own = body;
      for (std::size_t at; (at = own.find('@')) != own.npos;)
        own.replace(at, 1, "f" + std::to_string(i - 1));
      text += "fn f" + std::to_string(i) + "(a) = " + own + "\n";
    }
    return text + "initial = f" + std::to_string(height) + "(x)";
  };
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"end = " + repeated("(", 100000), "nested too deeply"},
      {"end = " + repeated("-", 100000) + "1", "nested too deeply"},
      {"end = " + repeated("2^", 100000) + "1", "nested too deeply"},
      {"end = pos" + repeated("[0]", 100000), "nested too deeply"},
      {tower("@(a)", 5000), "nested too deeply"},
      {tower("@(@(a))", 60), "too large"},
      {tower("@(a) + @(a)", 60), "too large"},
      {"let v = [" + repeated("0, ", 5000) + "]", "too long"},
      {"let v = [" + repeated("0, ", 4000) + "]\nlet a = outer(v, v)", "too large"},
      {"let v = [" + repeated("0, ", 64) + "]\nlet a = outer(v, v)\nlet b = a" +
           repeated(" * a", 9000),
       "too large"},
      {"positive u" + repeated(", u", 4000), "at most 64"},
      {"state many[1e9]", "the limit is 64"},
      {repeated("end = $\n", 50000), "more errors"}};
  for (const auto& [text, message] : cases) {
    const std::clock_t start = std::clock();
    EXPECT_TRUE(contains(errors_of("use burgers\n" + text), message));
    EXPECT_LT(std::clock() - start, allowed_seconds * CLOCKS_PER_SEC) << text.substr(0, 40);
  }
}

}  // namespace
}  // namespace dgcc::dsl

// What `implicit` applies to, and its messages. Nothing here compiles a kernel.
#include "tests/common/errors.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

Program on_a_ring(const std::string& law) {
  return Program::from_text(law + "\nmesh = interval(0, 1, 4)\nperiodic left, right\nend = 1\n");
}

Program water(const std::string& lines) {
  return on_a_ring("use shallow_water\ninitial = water(1, 1)\n" + lines);
}

bool solves(const Program& program) {
  return emit(program, Target::Cpu).find("solve_point") != std::string::npos;
}

std::string refusal(const std::string& lines) {
  return message_of<InputError>([&] { check(water(lines)); });
}

TEST(Implicit, ShallowWaterSolvesOnlyItsOwnFriction) {
  const std::string rough = "field manning = 0.03\n";
  EXPECT_TRUE(solves(water(rough)));
  EXPECT_FALSE(solves(water("")));
  EXPECT_FALSE(solves(water("implicit q\nfield bed = x / 2")));
  EXPECT_FALSE(solves(water("source q += -q")));
  EXPECT_TRUE(solves(water("source q += -q\nimplicit q")));
  EXPECT_TRUE(
      solves(water(rough + "cpp { double f(double a) { return a; } }\nsource q += f(h) * q")));
  EXPECT_FALSE(solves(water(rough + "source q = -q")));
  EXPECT_TRUE(solves(water(rough + "implicit q\nsource q = -q")));
  EXPECT_FALSE(solves(water(rough + "integrator = dp54")));
  EXPECT_TRUE(solves(water(rough + "integrator = bs32")));
}

TEST(Implicit, TakesNoNameFromAProgram) {
  EXPECT_FALSE(solves(water("param implicit = 2\nsource h = implicit").with("implicit", 3)));
  EXPECT_TRUE(solves(on_a_ring(
      "state implicit\nflux implicit = implicit\nsource implicit = -implicit\nimplicit implicit")));
}

TEST(Implicit, MistakesAreExplained) {
  EXPECT_CONTAINS(refusal("implicit u"), "3:10: error: 'u' is not a state variable");
  EXPECT_CONTAINS(refusal("implicit h"), "'h' has no source to solve");
  EXPECT_CONTAINS(refusal("implicit"), "a state variable whose source is stiff");
  EXPECT_CONTAINS(refusal("implicit = true"), "write 'implicit NAME'");
  EXPECT_CONTAINS(refusal("implicit none"), "remove this line");
  EXPECT_CONTAINS(refusal("source q = -q\nimplicit q\nintegrator = rkc"),
                  "5:14: error: this integrator cannot solve an 'implicit' source");
  EXPECT_CONTAINS(refusal("cpp { double f(double a) { return a; } }\nsource h = -f(h)\nimplicit h"),
                  "leave this source explicit");
}

TEST(Implicit, TheWarningNamesTheLineThatEndsIt) {
  const std::string law = R"(use euler
      state fuel
      flux fuel = fuel * u
      source fuel = -1e6 * fuel
      source E = 2e6 * fuel
      source m = -rho * I[0]
      initial = with(gas(1, 0, 1), fuel = 1)
  )";
  const std::vector<Diagnostic> warnings = check(on_a_ring(law));
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_CONTAINS(warnings[0].message, "add the line 'implicit fuel, E'");
  EXPECT_TRUE(check(on_a_ring(law + "implicit fuel, E")).empty());
}

}  // namespace
}  // namespace dgcc::testing

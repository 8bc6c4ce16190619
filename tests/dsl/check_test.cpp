#include "dsl/check.h"

#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

const std::string sod =
    "use euler\ninitial = if x < 0.5 then gas(1, 0, 1) else gas(0.125, 0, 0.1)\n";

class WithoutData : public Surroundings {
 public:
  Reader reader(const Datum&) const override { return {}; }
  double small_length() const override { return 1e-7; }
};

std::string findings_of(const std::string& text, int dim = 1) {
  Law law = law_of(text, dim);
  law.medium.surroundings = std::make_shared<WithoutData>();
  CheckPoints points{.end = 1};
  if (!law.boundaries.empty()) points.boundary.push_back({{0, 0, 0}, {-1, 0, 0}, 0, "'a'"});
  for (int i = 0; i < 100; ++i) points.interior.push_back({i / 100.0, i % 7 / 7.0, i % 3 / 3.0});
  std::string all;
  Findings findings;
  check(Probe(law), points, findings);
  for (const Diagnostic& finding : findings.diagnostics()) all += finding.text() + "\n";
  return all;
}

TEST(Check, RightLawsPass) {
  const std::vector<std::string> programs = {
      sod + "boundary a = wall",
      sod + "riemann = hll",
      sod + "riemann = hllc",
      "use euler\ninitial = gas(1e-9 * (1 + x), 3e4 * pos, 1e-3)",
      "use euler\ninitial = gas(1 + x, 20 * pos, 1e-11)\nriemann = hllc",
      "use advection\ninitial = x",
      "use burgers\ninitial = x - 0.5",
      "use wave\ninitial = state(x, pos)",
      "use shallow_water\ninitial = water(if x < 0.5 then 1 else 0, 0)\nriemann = hll",
      "use buckley_leverett\ninitial = if x < 0.5 then 1 else 0",
      std::string("use maxwell\nparam permittivity = 9e-12\nparam permeability = 1e-6\n") +
          "initial = state([x, 1, 0], [0, x, 2])",
      "use mhd\ninitial = plasma(1 + x, [x, 1, -x], 1, [0.75, 1 - 2 * x, x])",
      "state rho, m[dim]\nflux rho = m\nflux m = outer(m, m) / rho\ninitial = state(1 + x, pos)"};
  for (const std::string& text : programs) {
    for (const int dim : {1, 2, 3}) EXPECT_EQ(findings_of(text, dim), "") << text;
  }
}

TEST(Check, WarnsWhereAWaveEntersWithoutData) {
  // The speed of sound is 1, and the boundary is on the left.
  const auto at_speed = [](const std::string& speed, const std::string& outside, int dim = 1) {
    return findings_of("use euler\nlet along = I[0]\ninitial = gas(1.4, " + speed +
                           " * along, 1)\nboundary a = " + outside,
                       dim);
  };
  EXPECT_TRUE(contains(at_speed("2", "self"),
                       ":4:1: warning: all waves enter through the boundary 'a' at x = 0"));
  EXPECT_TRUE(contains(at_speed("0.5", "self"), "2 waves enter"));
  EXPECT_TRUE(contains(at_speed("0.5", "self", 3), "4 waves enter"));
  for (const int dim : {1, 2, 3}) {
    for (const char* speed : {"0", "-0.5"}) {
      EXPECT_TRUE(contains(at_speed(speed, "self", dim), "a wave enters"));
    }
    EXPECT_EQ(at_speed("-2", "self", dim), "");
    for (const char* speed : {"2", "0.5", "0", "-0.5"}) {
      for (const char* outside : {"initial", "cell_mean", "wall"}) {
        EXPECT_EQ(at_speed(speed, outside, dim), "") << speed << " " << outside;
      }
    }
    // A subsonic outlet needs one datum, and an inlet all but one.
    EXPECT_EQ(at_speed("-0.5", "gas(rho, u, 0.9)", dim), "");
    EXPECT_EQ(at_speed("0.5", "gas(1.4, 0.5 * along, p)", dim), "");
  }
  EXPECT_TRUE(contains(at_speed("0.5", "gas(rho, u, 0.9)"), "its condition gives it no data"));
  EXPECT_TRUE(contains(at_speed("2", "gas(1.4, 2, p)"), "a wave enters"));
  EXPECT_TRUE(
      contains(at_speed("-0.5", "if dot(u, normal) > 0 then self else initial"), "a wave enters"));
}

TEST(Check, JudgesInflowInAnyUnitsAndForAnyLaw) {
  const std::string light =
      "use maxwell\nparam permittivity = 9e-12\nparam permeability = 1e-6\ninitial = 0\n";
  EXPECT_TRUE(contains(findings_of(light + "boundary a = self", 3), "2 waves enter"));
  EXPECT_EQ(findings_of(light + "boundary a = wall", 3), "");
  const std::string air = "use euler\ninitial = gas(1e-9, -3e4, 1)\nboundary a = ";
  EXPECT_TRUE(contains(findings_of(air + "self"), "a wave enters"));
  EXPECT_EQ(findings_of(air + "gas(rho, u, 1)"), "");
  const std::string carried = "state u\ninitial = x\nboundary a = self\nflux u = u * ";
  EXPECT_EQ(findings_of(carried + "[0, 1]", 2), "");
  EXPECT_TRUE(contains(findings_of(carried + "[0.01, 1]", 2), "a wave enters"));
  EXPECT_TRUE(contains(findings_of(carried + "(t - 0.5)"), ", t = 0.6"));
  const std::string opaque =
      "cpp { double same(double u) { return u; } }\nuse advection\ninitial = 1\n";
  EXPECT_TRUE(contains(findings_of(opaque + "boundary a = same(u)"), "a wave enters"));
  EXPECT_EQ(findings_of(opaque + "boundary a = cell_mean + same(u) / 9"), "");
}

TEST(Check, FindsComplexEigenvalues) {
  const std::string findings =
      findings_of("state a, b\nflux a = 1e-8 * b\nflux b = -1e8 * a\ninitial = state(1, 2)");
  EXPECT_TRUE(contains(findings, "test.claw:3:1: error: the law is not hyperbolic"));
  EXPECT_TRUE(contains(findings, "a = 1, b = 2"));
}

TEST(Check, FindsALowWavespeedEvenWhereTheDataAreAtRest) {
  for (const char* speed : {"abs(dot(u, normal)) + 0.95 * c", "dot(u, normal) + c", "c",
                            "abs(u[0]) + c * abs(normal[0])"}) {
    const std::string findings = findings_of(sod + "wavespeed = " + speed, 2);
    EXPECT_TRUE(contains(findings, "test.claw:3:1: error: the wavespeed is too low")) << speed;
  }
  EXPECT_TRUE(contains(findings_of("use burgers\nwavespeed = u\ninitial = x - 0.5"), "too low"));
  EXPECT_TRUE(contains(
      findings_of("use buckley_leverett\nwavespeed = 1\ninitial = if x < 0.5 then 1 else 0"),
      "too low"));
  EXPECT_TRUE(contains(findings_of("use euler\nflux rho = 3 * m\ninitial = gas(1, 1, 1)"),
                       "test.claw:2:1: error"));
}

TEST(Check, LooksAtBoundaryDataOverTime) {
  const std::string findings =
      findings_of("use burgers\nwavespeed = 1\ninitial = 0\nboundary a = 3 * t");
  EXPECT_TRUE(contains(findings, "too low"));
  EXPECT_TRUE(contains(findings, "from the boundary data at x = 0, t = 0.5"));
}

TEST(Check, FindsAWrongNumericalFlux) {
  const auto with_flux = [](const std::string& body, const std::string& law = sod) {
    return findings_of(law + "riemann = f\nfn f(L, R) = " + body);
  };
  EXPECT_TRUE(contains(with_flux("flux(L) + flux(R)"),
                       "test.claw:3:1: error: the numerical flux is not consistent"));
  EXPECT_TRUE(contains(with_flux("flux(L)"),
                       "test.claw:3:1: error: the numerical flux is not conservative"));
  const std::string one_sided = "(flux(L) + flux(R) - wavespeed(L) * (R - L)) / 2";
  EXPECT_TRUE(contains(with_flux(one_sided), "not conservative"));
  EXPECT_TRUE(contains(with_flux(one_sided, "use burgers\ninitial = 1\n"), "not conservative"));
}

TEST(Check, FindsBadData) {
  EXPECT_TRUE(contains(
      findings_of("use euler\ninitial = gas(1, 0, 0.5 - x)"),
      "test.claw:2:1: error: the initial data break 'positive' with p = -0.01 at x = 0.51"));
  EXPECT_TRUE(contains(findings_of("use burgers\ninitial = 1\nboundary a = log(t)"),
                       "3:1: error: the boundary data are not finite"));
  EXPECT_TRUE(contains(findings_of("state u\nflux u = sqrt(u)\ninitial = -1"),
                       "2:1: error: the flux is not finite"));
}

TEST(Check, TakesDifferencesOfCppFunctions) {
  const std::string law =
      "cpp { double f(double u) { return u * u; } }\nstate u\nflux u = f(u)\ninitial = x\n";
  EXPECT_EQ(findings_of(law + "wavespeed = 2 * abs(u)"), "");
  EXPECT_TRUE(contains(findings_of(law + "wavespeed = abs(u)"), "too low"));
}

TEST(Check, DiffusionThatRunsForwardsPasses) {
  const std::string flow =
      "use navier_stokes\nlet far = gas(1e-3, 100 * I[0], 100)\n"
      "initial = gas(1e-3 * (1 + x), 100 * (I[0] + pos), 100)\nboundary a = ";
  for (const std::string& text : std::vector<std::string>{
           flow + "no_slip", flow + "wall", flow + "isothermal(300)", flow + "far_field(far)",
           flow + "moving_wall(I[0], 300)", flow + "diffusive(no_slip, E = 1 - T)",
           "use navier_stokes\ninitial = gas(1, -0.3 * I[0], 1)\nboundary a = outlet(1.2)",
           "state u\ndiffusion u = grad(u)\ninitial = x\nboundary a = self",
           "state u\ndiffusion u = grad(u^3)\ninitial = max(x - 0.5, 0)\nboundary a = 2 - u",
           "state u\ndiffusion u = (pos + I[0]) * dot(pos + I[0], grad(u)) / 3\ninitial = x",
           "state a, b\ndiffusion a = grad(b)\ndiffusion b = -grad(a)\ninitial = state(x, 1)"}) {
    for (const int dim : {1, 2, 3}) EXPECT_EQ(findings_of(text, dim), "") << text;
  }
}

TEST(Check, RefusesDiffusionThatRunsBackwards) {
  const std::string scalar = "state u\ninitial = x\ndiffusion u = ";
  EXPECT_TRUE(contains(
      findings_of(scalar + "(0.5 - u) * grad(u)"),
      ":3:1: error: the diffusion runs backwards: its coefficient is -0.04 at the state u = 0.54"));
  // Only between 39 and 51 degrees from an axis, in one place, and late in the run.
  EXPECT_TRUE(contains(findings_of(scalar + "[[1, 1.02], [1.02, 1]] * grad(u)", 2), "is -0.02 at"));
  EXPECT_TRUE(contains(findings_of(scalar + "(abs(x - 0.51) - 0.001) * grad(u)"), "x = 0.51"));
  EXPECT_TRUE(contains(findings_of(scalar + "(0.9 - t) * grad(u)"), "t = 0.9"));
  EXPECT_TRUE(contains(findings_of(scalar + "grad(u) / u"), "not finite at the state u = 0"));
  EXPECT_TRUE(contains(findings_of("state a, b\ndiffusion a = grad(a + 3 * b)\n"
                                   "diffusion b = grad(b + 3 * a)\ninitial = 0"),
                       "real part -2 at"));
  EXPECT_TRUE(
      contains(findings_of("use navier_stokes\nparam prandtl = -1\ninitial = gas(1, 0, 1)", 3),
               "real part -0.0014 at the state rho = 1"));
}

TEST(Check, WarnsOfABoundaryThatLeavesDiffusionUndetermined) {
  const auto with = [](const std::string& condition) {
    return findings_of("use advection\ndiffusion u = grad(u)\ninitial = 1\nboundary a = " +
                       condition);
  };
  for (const char* condition : {"self", "cell_mean", "u + 0.1"}) {
    EXPECT_TRUE(contains(with(condition), ":4:1: warning")) << condition;
    EXPECT_TRUE(contains(with(condition), "undetermined")) << condition;
    EXPECT_TRUE(contains(with(condition), "diffusive(self, ")) << condition;
  }
  for (const char* condition : {"0", "2 - u", "diffusive(self, 0)", "diffusive(1, u = 1 - u)"}) {
    EXPECT_EQ(with(condition), "") << condition;
  }
  EXPECT_EQ(with("self\nparam velocity = -1"), "");
  EXPECT_TRUE(
      contains(with("diffusive(1, 1 / x)"), "error: the flux in 'diffusive' is not finite"));
}

TEST(Check, WarnsOfAFactorThatJumpsWithWhatDiffuses) {
  const auto with = [](const std::string& flux) {
    return findings_of("state a, b\nparam low = 0.001\ninitial = 0\ndiffusion a = " + flux);
  };
  EXPECT_TRUE(contains(with("(if a > 1 then 1 else low) * grad(a)"), "between 1 and 0.001"));
  for (const char* flux :
       {"grad(max(a - 1, 0))", "(if a > 1 then 1 else 4) * grad(a)",
        "(if b > 1 then 1 else low) * grad(a)", "(if a > 0 then a else 0) * grad(a)"}) {
    EXPECT_FALSE(contains(with(flux), "jumps")) << flux;
  }
}

TEST(Check, AnEquilibriumMustBalanceItsDiffusion) {
  const auto of = [](const std::string& law, const std::string& state) {
    return findings_of(law + "\nequilibrium = " + state);
  };
  const std::string heated = "state u\ndiffusion u = grad(u)\nsource u = 2";
  EXPECT_EQ(of(heated, "x * (1 - x)"), "");
  EXPECT_TRUE(contains(of(heated, "x"), "u would change at the rate 2"));
  const std::string plain = "state u\ndiffusion u = grad(u)";
  EXPECT_TRUE(contains(of(plain, "abs(x - 0.403)"), "x = 0.403 would not last"));
  EXPECT_TRUE(contains(of(plain, "if x < 0.403 then 1 else 2"), "x = 0.403 would not last"));
  const std::string layers =
      "state e\nfield k = if x < 0.403 then 1 else 4\nfield c = (2 + sin(x)) * k\n"
      "diffusion e = k * grad(e / c)";
  EXPECT_EQ(of(layers, "300 * c"), "");
  EXPECT_EQ(of(layers, "c * (x - 0.403) / k"), "");
  EXPECT_TRUE(contains(of(layers, "c * x"), "would not last"));
}

}  // namespace
}  // namespace dgcc::dsl

// What `diffusion` and `diffusive` become, without any kernel.
#include <cmath>

#include "dsl/passes/roles.h"
#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

const std::string heat = "state u\ndiffusion u = 2 * grad(u)\n";

TEST(Diffusion, StandsWithoutAFluxAndMayBeAddedTo) {
  const Lowered lowered = program(heat + "diffusion u += [u * grad(u)[1], 0]").lower(2);
  const Law& law = lowered.law;
  const PointValues point{.state = {5}, .gradient = {3, 7}, .slopes = {3, 7}};
  EXPECT_EQ(values(law, law.flux, point), Numbers({0, 0}));
  EXPECT_EQ(values(law, law.diffusion.flux, point), Numbers({41, 14}));
  EXPECT_EQ(values(law, law.diffusion.carried, point), Numbers({41, 14}));
  EXPECT_EQ(values(law, law.diffusion.carriers, point), Numbers{5});
  EXPECT_EQ(errors_of(heat + "state w\nsource w = u"), "");
  EXPECT_TRUE(contains(errors_of(heat + "state w\nflux u = u"), "'w' has no flux"));
  EXPECT_FALSE(law_of("use burgers\ndiffusion u = 0").diffusion.is_present());
}

TEST(Diffusion, OnlyALawWithWavesGetsADetectorUnasked) {
  const auto detector = [](const std::string& text) {
    return program(text).lower(1).settings.detector;
  };
  EXPECT_EQ(detector(heat), Detector::None);
  EXPECT_EQ(detector(heat + "viscosity.detector = auto"), Detector::Auto);
  EXPECT_EQ(detector(heat + "flux u = u^2"), Detector::Auto);
  EXPECT_EQ(detector(heat + "source u = grad(u)"), Detector::Auto);
}

TEST(Diffusion, ItsWordsRemainFreeAsNames) {
  const Law law = law_of(R"(param diffusion = 3; param open = 2
    fn diffusive(a, b) = a * b
    state u
    flux u = open *
      diffusion * u
    boundary default = diffusive(u, diffusion))");
  EXPECT_EQ(values(law, law.flux, {.state = {5}}), Numbers{30});
  EXPECT_EQ(values(law, law.boundaries[0].outside, {.state = {5}}), Numbers{15});
  EXPECT_EQ(errors_of("state diffusion\ndiffusion diffusion = grad(diffusion)"), "");
}

TEST(Diffusion, WhatReadsThePlaceIsACarrierItself) {
  const Law law = law_of(R"(state idle, e, b
    field capacity = if x < 0 then 2 else 4
    flux idle = 0
    diffusion e = (if x < 0 then 3 else 5) * grad(e / capacity)
    diffusion b = grad(b^3) + grad(e / capacity))");
  const PointValues point{.state = {1, 8, 2}, .position = {1}, .slopes = {10, 100}};
  EXPECT_EQ(values(law, law.diffusion.carriers, point), Numbers({2, 2}));
  EXPECT_EQ(values(law, law.diffusion.carried, point), Numbers({0, 500, 220}));
  EXPECT_FALSE(law.graph.depends_on(law.diffusion.carried, Input::Position));
  for (const Coefficient& each : law.medium.coefficients) EXPECT_FALSE(each.role.is_differentiated);
}

TEST(Diffusion, WhatHasAKinkIsACarrierItself) {
  const auto carrier = [](const std::string& subject) {
    const Law law = law_of("state u\ndiffusion u = grad(" + subject + ")");
    return values(law, law.diffusion.carriers, {.state = {4}}).at(0);
  };
  EXPECT_EQ(carrier("max(u - 1, 0)"), 3);
  EXPECT_EQ(carrier("if u > 1 then 2 * u else 2"), 8);
  EXPECT_EQ(carrier("sqrt(u + 5)"), 3);
  EXPECT_EQ(carrier("log(u) + u^3"), 4);
}

TEST(Diffusion, TheSlopeOfAFormulaMayBeAFactor) {
  const Law law = law_of("state u\nlet b = grad(x * y)\ndiffusion u = b * dot(b, grad(u))", 2);
  EXPECT_EQ(values(law, law.diffusion.carried, {.position = {2, 3}, .slopes = {1, 10}}),
            Numbers({69, 46}));
}

TEST(Diffusion, ManufacturedSourcesHoldItsDivergence) {
  // With T = e / c, the source is e_t - (x T')' / x.
  const Law law = law_of(R"(state e
    field c = 1 / x^2
    weight = x
    diffusion e = grad(e / c)
    manufactured = t * x)");
  EXPECT_TRUE(near(values(law, law.source, {.position = {2}, .time = 5}), {2 - 9 * 5 * 2}));
}

TEST(Diffusion, DecidesWhatIsPassiveAndLinear) {
  const std::string dyed = "use navier_stokes\nstate dye\nflux dye = dye * u\n";
  const std::string mixing = dyed + "diffusion dye = rho * grad(dye / rho)\n";
  EXPECT_EQ(active_components(law_of(mixing)), std::vector({0, 1, 2}));
  EXPECT_EQ(active_components(law_of(mixing + "let dynamic_viscosity = dye")).size(), 4);
  EXPECT_EQ(active_components(law_of(dyed + "diffusion dye = grad(dye^2)")).size(), 4);
  EXPECT_TRUE(is_linear(law_of("use advection\ndiffusion u = x * grad(u)")));
  EXPECT_FALSE(is_linear(law_of("use advection\ndiffusion u = u * grad(u)")));
}

TEST(NavierStokes, HasNewtonsStressAndFouriersFlux) {
  const std::string gas = "use navier_stokes\nparam mu = 3; param gas_constant = 0.4\n";
  // rho = 2, u = (1, 0) and T = 5, with grad(u) = [[1, 2], [3, 4]] and grad(T) = (10, 0).
  const PointValues point{
      .state = {2, 2, 0, 11}, .gradient = {0, 0, 2, 4, 6, 8, 22, 4}, .slopes = {1, 2, 3, 4, 10, 0}};
  const Numbers expected{0, 0, -4, 15, 15, 14, -4 + 3 * 1.4 / 0.72 * 10, 15};
  const Law law = law_of(gas, 2);
  EXPECT_TRUE(near(values(law, law.diffusion.flux, point), expected));
  EXPECT_TRUE(near(values(law, law.diffusion.carriers, point), {1, 0, 5}));
  EXPECT_TRUE(near(values(law, law.diffusion.carried, point), expected));
  for (const int dim : {1, 2, 3}) EXPECT_EQ(law_of(gas, dim).diffusion.carriers.size(), dim + 1);

  Numbers fivefold = expected;
  for (double& entry : fivefold) entry *= 5;
  const Lowered hot = program(gas + "let dynamic_viscosity = mu * T").lower(2);
  EXPECT_TRUE(near(values(hot.law, hot.law.diffusion.flux, point), fivefold));
  EXPECT_TRUE(hot.warnings.empty());
  const Lowered misnamed = program(gas + "let viscosity = mu * T").lower(2);
  EXPECT_TRUE(contains(misnamed.warnings.at(0).text(), "the law's is 'dynamic_viscosity'"));
  const Law named = law_of(gas + "param T = 7; let stress = 1; let heat_flux = 2", 2);
  EXPECT_TRUE(near(values(named, named.diffusion.flux, point), expected));
}

TEST(NavierStokes, WallsMirrorTheVelocityAndKeepTheRest) {
  const Law law = law_of(R"(use navier_stokes
    state dye
    flux dye = dye * u
    boundary a = no_slip; boundary b = isothermal(2); boundary c = moving_wall([5, 0.1], 2)
    boundary d = moving_wall(0, 2))",
                         2);
  const auto outside = [&](int i) {
    return values(law, law.boundaries[i].outside, {.state = {2, 2, 4, 30, 7}, .normal = {0, 1}});
  };
  EXPECT_TRUE(near(outside(0), {2, -2, -4, 30, 7}));
  EXPECT_TRUE(near(outside(1), {2, -2, -4, 10 + 5, 7}));
  EXPECT_TRUE(near(outside(2), {2, 18, -4, 10 + 85, 7}));
  EXPECT_TRUE(near(outside(3), outside(1)));
}

TEST(Diffusive, PassesThroughLetsFunctionsAndBranches) {
  const Law law = law_of(R"(use navier_stokes
    fn heated(S, power) = { let base = S; diffusive(base, E = power) }
    let cooled = heated(no_slip, 3 * (1 - T))
    boundary a = if x < 0 then cooled else if x < 1 then wall else diffusive(cooled, m = 4)
    boundary b = diffusive(self, state(0, 1, 2))
    boundary c = no_slip)");
  const auto at = [&](const std::vector<NodeId>& roots, double x) {
    return values(law, roots, {.state = {1, 2, 7}, .position = {x}, .normal = {1}});
  };
  const Boundary& mixed = law.boundaries[0];
  EXPECT_EQ(at(mixed.outside, -1), Numbers({1, -2, 7}));
  EXPECT_EQ(at(mixed.has_inflow, -1), Numbers({0, 0, 1}));
  EXPECT_EQ(at(mixed.has_inflow, 0.5), Numbers({0, 0, 0}));
  EXPECT_EQ(at(mixed.has_inflow, 2), Numbers({0, 1, 1}));
  EXPECT_TRUE(near(at(mixed.inflow, 2), {0, 4, -3}));
  EXPECT_EQ(at(law.boundaries[1].has_inflow, 0), Numbers({0, 1, 1}));
  EXPECT_EQ(at(law.boundaries[1].inflow, 0), Numbers({0, 1, 2}));
  EXPECT_TRUE(law.boundaries[2].inflow.empty());
}

TEST(Diffusion, BadInputGetsItsPlaceAndARemedy) {
  const std::string gas = "use navier_stokes\n\n";
  const std::array<std::string, 3> cases[] = {
      {heat + "diffusion u += grad(u)^2", ":3:16", "must be linear in the derivatives, as"},
      {heat + "diffusion u += if grad(u) > 0 then grad(u) else 0", ":3:16", "not on a derivative"},
      {heat + "diffusion u += grad(u) - u", ":3:16", "move that part to 'flux u'"},
      {heat + "diffusion u += nu * grad(u)", ":3:16", "'nu' stands only in 'viscous'"},
      {heat + "diffusion v = grad(u)", ":3:11", "'v' is not a state variable"},
      {heat + "diffusion u = grad(u)", ":3:1", "given twice"},
      {heat + "diffusion = grad(u)", ":3:1", "diffusion u = grad(u)"},
      {"state u\ndiffusion = 2\nflux u = diffusion * u", ":2:1", "param diffusion = 2"},
      {heat + "source u = laplacian(u)", ":3:12", "'diffusion u = k * grad(u)'"},
      {heat + "source u = div(grad(u))", ":3:16", "'diffusion u = k * grad(u)'"},
      {heat + "flux u = -grad(u)", ":3:11", "'diffusion u = k * grad(u)'"},
      {heat + "viscous u = grad(u)", ":3:13", "'diffusion u = ...'"},
      {heat + "initial = diffusive(0, 1)", ":3:11", "outermost in a 'boundary' line"},
      {heat + "boundary a = 2 * diffusive(0, 1)", ":3:18", "outermost in a 'boundary' line"},
      {heat + "boundary a = diffusive(1)", ":3:14", "diffusive(S, F)"},
      {heat + "boundary a = diffusive(self, v = 1)", ":3:30", "not a state variable"},
      {heat + "boundary a = diffusive(self, grad(u))", ":3:30", "cannot depend on a gradient"},
      {gas + "boundary a = diffusive(no_slip, 1)", ":3:33", "diffusive(S, E = ...)"},
      {gas + "boundary a = diffusive(no_slip, rho = 1)", ":3:14", "'rho' is given a diffusive"},
      {gas + "let mu = T", ":3:5", "'let dynamic_viscosity = ...'"},
      {gas + "param mu = T", ":3:12", "'let dynamic_viscosity = ...'"},
      {"use burgers\nboundary a = diffusive(self, 1)", ":2:14", "the law has none"}};
  for (const auto& [text, place, part] : cases) {
    const std::string errors = errors_of(text);
    EXPECT_TRUE(contains(errors, place + ": error")) << text;
    EXPECT_TRUE(contains(errors, part)) << text;
  }
}

}  // namespace
}  // namespace dgcc::dsl

// What single precision makes of a law, without any kernel.
#include <fmt/core.h>

#include "dsl/units/precision.h"
#include "tests/dsl/programs.h"
#include "tests/dsl/random_expression.h"

namespace dgcc::dsl {
namespace {

using Position = std::array<double, 3>;

/// A cube, with points spread through it.
Domain cube(double low, double high, int dim, double end = 1) {
  Domain domain{.end = end};
  std::fill_n(domain.low.begin(), dim, low);
  std::fill_n(domain.high.begin(), dim, high);
  std::mt19937 random(5);
  std::uniform_real_distribution<double> inside(low, high);
  for (int n = 0; n < 400; ++n) {
    std::generate_n(domain.points.emplace_back().begin(), dim, [&] { return inside(random); });
  }
  return domain;
}

/// A law's initial data as the kernels have them.
class RescaledData {
 public:
  RescaledData(const Law& law, const Domain& domain)
      : chosen_(choose_units(law, domain)),
        law_(rescale(law, chosen_.units, chosen_.magnitudes).law) {}

  const Law& law() const { return law_; }

  double at(Position position, Evaluator::Rounding rounding) const {
    const Units& units = chosen_.units;
    for (int axis = 0; axis < 3; ++axis) {
      position[axis] = (position[axis] - units.origin[axis]) / units.length;
    }
    return Evaluator(law_, law_.initial, rounding)({.position = position})[0] * units.state[0];
  }

 private:
  ChosenUnits chosen_;
  Law law_;
};

bool have_one_graph(const Law& a, const Law& b) {
  if (a.graph.size() != b.graph.size() || a.initial != b.initial) return false;
  for (NodeId id = 0; id < a.graph.size(); ++id) {
    const auto parts = [id](const Graph& graph) {
      return std::tie(graph[id].op, graph[id].index, graph[id].value, graph[id].operands);
    };
    if (parts(a.graph) != parts(b.graph)) return false;
  }
  return true;
}

TEST(Units, AnyExpressionKeepsItsValueAndItsGraphInAnyUnits) {
  struct Choice {
    double length, centre, size;
  };
  std::mt19937 random(3);
  int tried = 0;
  int held = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const auto expression = testing::random_expression(random, 1 + trial % 4);
    std::optional<Law> first;
    for (const auto [length, centre, size] :
         {Choice{1, 0, 1}, Choice{3e25, 0, 7e-60}, Choice{1e-30, -2e-24, 5e70}}) {
      const Law law = law_of(
          fmt::format("param L = {}\nparam C = {}\nparam U = {}\nstate u\nflux u = 0\n"
                      "fn f(x, y, z) = {}\ninitial = U * f((x - C) / L, (y - C) / L, (z - C) / L)",
                      length, centre, size, expression.text),
          3);
      const Domain domain = cube(centre - 1.5 * length, centre + 1.5 * length, 3);
      const RescaledData data(law, domain);
      if (!first) first = data.law();
      ASSERT_TRUE(have_one_graph(*first, data.law())) << expression.text;

      const Position& point = domain.points[trial];
      const double exact =
          expression.value({(point[0] - centre) / length, (point[1] - centre) / length,
                            (point[2] - centre) / length});
      ASSERT_TRUE(near({data.at(point, Evaluator::Rounding::Double) / size}, {exact}, 1e-7))
          << expression.text;
      ++tried;
      held += near({data.at(point, Evaluator::Rounding::Single) / size}, {exact}, 1e-4) ? 1 : 0;
    }
  }
  EXPECT_EQ(held, tried);
}

TEST(Units, TheLibrarysFluxesAreHeldInAnyUnitsAtLittleCost) {
  const std::string units = "\nparam R = 1e-45; param V = 1e25; let f = 2 + sin(x + 2 * y)\n";
  const std::string gas = "use euler\ninitial = gas(R * f, V * pos, R * V^2 * f^2)";
  for (const std::string& text :
       {gas, gas + "\nriemann = hllc", gas + "\nriemann = hll",
        std::string("use mhd\ninitial = plasma(R * f, V * pos, R * V^2, sqrt(R) * V * [f, x, 1])"),
        std::string("use maxwell\nparam permittivity = R; param permeability = 1 / (R * V^2)\n"
                    "initial = state(V * [f, x, 1], R * V^2 * [1, f, y])"),
        std::string("use shallow_water\nparam g = V^2 / R; param dry_depth = R / 1000\n"
                    "initial = water(R * max(f - 2, 0), V * pos)")}) {
    const Law law = law_of(text + units, 3);
    const Domain domain = cube(-1, 1, 3, 1e-25);
    EXPECT_TRUE(check_single_precision(law, domain, {.interior = domain.points}).empty()) << text;
    const Law kernels = RescaledData(law, domain).law();
    EXPECT_LT(kernels.graph.operation_count(kernels.weak.face),
              1.4 * law.graph.operation_count(law.weak.face))
        << text;
  }
}

/// The warnings for a program in 1D.
std::string warnings_of(const std::string& text, double low = 0, double high = 1, double end = 1) {
  const Law law = law_of(text);
  const Domain domain = cube(low, high, 1, end);
  CheckPoints points{.interior = domain.points, .end = end};
  for (int n = 0; n < 100 && !law.boundaries.empty(); ++n) {
    points.boundary.push_back({.position = {high}, .normal = {1}});
  }
  std::string all;
  for (const Diagnostic& warning : check_single_precision(law, domain, points)) {
    all += warning.text();
  }
  return all;
}

TEST(Units, PositionsFarFromTheOriginAreHeld) {
  for (const char* data :
       {"exp(-(x - x0)^2)", "if x < x0 + 0.3 then 1 else 2", "sin(2 * pi * (x - 3 * t) / width)",
        "0.1 * x - 0.1 * x0", "mod(x, width)", "mod(floor(4 * x), 2)", "x - clamp(x, x0, x0 + 0.5)",
        "tanh(x / width - x0 / width)", "cos(x - sin(t) - x0)"}) {
    const std::string text =
        std::string("use advection\nparam x0 = 5400000\nparam width = 0.7\nexact = ") + data;
    EXPECT_EQ(warnings_of(text, 5399999, 5400001), "") << data;
  }
}

TEST(Units, ExtremesThatSinglePrecisionCouldBearAreStillHeld) {
  for (const char* data :
       {"exp(-(x / 1e-3)^16)", "1 / (1 + (x / 0.004)^16)", "min(x, 1e30)^2", "max(x, -1e30)^2",
        "clamp((x - 0.5) / 1e-25, 0, 1)^2", "clamp(0.5 + (x - 0.5) / zero, 0, 1)",
        "if x / zero < 1 then 1 else 2", "zero * x + 1e-50 * x", "1 / cosh((x - 0.5) / 0.002)^2",
        "(1e-30 * (1 + x))^1.7", "log(1e-60 * (1 + x))", "1 + exp(-((x - 0.5) / 1e-4)^2)",
        "0 * x / (0 * x + 1e-300) + 1", "if zero > 0 then 1e30 else 1e-30 * x", "tiny(x)^2",
        "exp(-60 - x)^2"}) {
    const std::string text = std::string(R"(use burgers
      cpp { double tiny(double x) { return 1e-30 * (1 + x); } }
      param zero = 0
      boundary default = initial
      initial = )") + data;
    EXPECT_EQ(warnings_of(text), "") << data;
  }
}

TEST(Units, WhatCannotBeHeldIsNamedWithItsPlaceAndTheRemedy) {
  const std::string far = warnings_of("use advection\ninitial = x^2 - 5400000^2", 5.4e6, 5.4e6 + 1);
  EXPECT_TRUE(contains(far, "test.claw:2:1"));
  EXPECT_TRUE(contains(far, "single precision cannot hold u in the initial data"));
  EXPECT_TRUE(contains(far, "use double precision"));

  const std::pair<const char*, const char*> cases[] = {
      {"use advection\ninitial = 1e5 + 1e-3 * sin(6 * x)", "it varies by only 0.002"},
      {"use advection\ninitial = exp(-120 - x)", "u in the initial data: it gives 0 for"},
      {"use advection\ninitial = 0\nboundary default = sin(1e8 * t)", "u in the boundary data"},
      {"use advection\ninitial = 1\nexact = cos(1e8 * t)", "u in the exact solution"},
      {"use advection\ninitial = 1 + x\nsource u = 1e55 * exp(-125 * u)", "3:1: warning: single"},
      {"use euler\ninitial = gas(1, 1e5 * (1 + x), 1)", "cannot hold p:"},
      {"use advection\ninitial = x\noutput big = exp(100 * u)", "the output big: it gives inf"}};
  for (const auto& [text, part] : cases) EXPECT_TRUE(contains(warnings_of(text), part)) << text;
}

TEST(Units, DiffusionSetsTheTimeAndTheSizesOfALawWithoutWaves) {
  // Diffusion crosses the mesh in 1e30, and the flux raises e to 1e-50 in that time.
  const Law law = law_of(R"(state e
    field capacity = if x < 5e19 then 1 else 2
    diffusion e = 1e-50 * grad(e / (1e-60 * capacity))
    initial = 0
    boundary default = diffusive(self, 1e-60))");
  const Domain domain = cube(0, 1e20, 1, 1e31);
  const ChosenUnits chosen = choose_units(law, domain);
  const Units& units = chosen.units;
  EXPECT_NEAR(std::log10(units.time), 30, 1);
  EXPECT_NEAR(std::log10(units.state[0]), -50, 1);

  const Rescaled rescaled = rescale(law, units, chosen.magnitudes);
  const Law& kernels = rescaled.law;
  const auto in_single = [&](const std::vector<NodeId>& roots) {
    const PointValues point{.state = {1e-50 / units.state[0]},
                            .fields = {2 / units.fields[0]},
                            .slopes = {3e-10 * units.length / rescaled.carrier_units[0]}};
    return Evaluator(kernels, roots, Evaluator::Rounding::Single)(point)[0];
  };
  const double flux_unit = units.state[0] * units.length / units.time;
  EXPECT_NEAR(in_single(kernels.diffusion.carriers) * rescaled.carrier_units[0] / 5e9, 1, 1e-6);
  EXPECT_NEAR(in_single(kernels.diffusion.carried) * flux_unit / 3e-60, 1, 1e-6);
  EXPECT_NEAR(in_single(kernels.boundaries[0].inflow) * flux_unit / 1e-60, 1, 1e-6);
  EXPECT_EQ(kernels.graph[kernels.boundaries[0].has_inflow[0]].op, Op::True);
}

TEST(Units, UnlikeDiffusivitiesLeaveTheSizesAlone) {
  const Law law = law_of(R"(state a, b, driven
    diffusion a = grad(a); diffusion b = 1e-9 * grad(b); diffusion driven = grad(driven + 1e-20 * b)
    initial = state(x, 1e-6 * x, 0))");
  const std::vector<double> units = choose_units(law, cube(0, 1, 1)).units.state;
  EXPECT_NEAR(std::log10(units[0]), 0, 1);
  EXPECT_NEAR(std::log10(units[1]), -6, 1);
  EXPECT_NEAR(std::log10(units[2]), -26, 1);
}

TEST(Units, DiffusionThatCannotBeHeldIsNamed) {
  EXPECT_EQ(warnings_of(R"(use navier_stokes
    param mu = 1e-21; param gas_constant = 1e48
    let dynamic_viscosity = mu * (T / 100)^0.76
    initial = gas(1e-45 * (2 + x), 1e25 * x, 1e5)
    boundary default = diffusive(no_slip, E = 1e26 * (100 - T)))",
                        0, 1, 1e-25),
            "");
  EXPECT_TRUE(contains(warnings_of("state u\ndiffusion u = 1e55 * exp(-125 * u) * grad(u)\n"
                                   "initial = 1 + x / 100"),
                       "cannot hold the diffusion of u"));
}

}  // namespace
}  // namespace dgcc::dsl

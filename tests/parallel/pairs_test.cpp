// Seeded cases in which every two choices of shape, law, precision, cells, back end and adapting
// meet. Each is solved in one go by the library, and again by the command on two ranks with a
// restart. All of them have monitors, statistics over time and derivatives.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "tests/common/backends.h"
#include "tests/common/command.h"
#include "tests/parallel/launch.h"

namespace dgcc::testing {
namespace {

constexpr std::array shapes{"interval", "triangle", "quad", "tet", "hex"};

/// Each conserves `a`, and gets viscosity.
constexpr std::array laws{
    // A jump in a linear law's boundary data, a measured param, and growth from zero.
    R"(param speed = domain_size
       state a, v[dim], heat
       flux a = speed * v
       flux v = speed * a * I
       flux heat = 0 * v
       source heat = t^2 * cos(x)
       initial = state(if x < 0.4 then 2 else 1, 0, 0)
       boundary default = state(a, v - 2 * dot(v, normal) * normal, if t > 1e-4 then 1 else 0)
    )",
    // The limiter, on a gas and on a dye, a source that is kept for each point, and a stiff one.
    R"(use euler
       state a
       flux a = a * u
       source E = exp(-x^2)
       source m = -1e3 * m * norm(m)
       implicit m
       positive rho, p, a, rho - a
       initial = if x < 0.4 then state(1, 0, 250, 1) else state(0.2, 0, 0.001, 0)
       boundary default = state(rho, m - 2 * dot(m, normal) * normal, E, a)
    )",
    // A flux with an inflection, in small units, and a sensor that reads a gradient.
    R"(state a
       let s = a / 1e-20
       flux a = 1e-20 * s^2 / (s^2 + (1 - s)^2) * [1, 0, 0]
       periodic left, right
       initial = if x < 0.4 then 1e-20 else 0
       viscosity.sensor = a, grad(a)
    )",
    // A bed with a step and a shore, friction, and a dye in the water.
    R"(use shallow_water
       state a
       flux a = a * u
       field bed = if x < 1 / 3 then 0 else x - 0.2
       field manning = grid("ground.csv")
       source q += table("ground.csv", t) * h * I[0]
       let depth = max((if x < 0.2 then 0.9 else 0.6) - bed, 0)
       initial = with(water(depth, 0), a = depth)
       boundary default = wall
    )",
    // An equilibrium, two materials, a product of derivatives beside a stiff source, and a weight.
    R"(field k = if x < 1 / 3 then 1 else 3
       field height = x^2
       weight = 2
       state a, v[dim]
       flux a = k * v
       source v = -grad(a + height) / k - 30 * k * v
       implicit v
       equilibrium = state(2 - height, 0)
       initial = with(equilibrium, a = equilibrium.a + (if x < 0.5 then 0 else 1))
       viscosity.sensor = a
       boundary default = with(self, v = v - 2 * dot(v, normal) * normal)
    )",
    // Diffusion in a gas, and of a dye between two materials; given fluxes, by place and by
    // variable.
    R"(use navier_stokes
       let dynamic_viscosity = mu * sqrt(T)
       state a
       field solubility = if x < 1 / 3 then 1 else 2
       flux a = a * u
       diffusion a = mu * grad(a / solubility)
       initial = if x < 0.4 then state(1, 0, 25, 1) else state(0.2, 0, 0.1, 0.1)
       boundary default = if x < 0.5 then isothermal(10) else diffusive(no_slip, E = mu * (1 - T))
    )"};

/// Every way to measure, for any of the laws.
constexpr const char* measuring = R"(
    monitor total = integral(a), high = maximum(a), low = minimum(a), steep = maximum(norm(grad(a)))
    monitor moment = integral(x * normal[0], left, right), spreading = integral(div(pos * x))
    monitor gauge = at(a, if dim == 1 then 0.45 else if dim == 2 then [0.45, 0.01] else [0.45, 0.01, 0.015])
    monitor residual
    output mean = time_average(a), highest = time_maximum(a), slope = grad(a)
    stop = residual < 1e-9 or high < low
    gauges.points = line(0.1 * I[0], 0.9 * I[0], 90)
    gauges.every = step
    gauges.boundary = right, left
)";

/// The mesh changes among the steps, and gets hanging faces.
constexpr const char* adapting = "adapt = 1\nadapt.where = t > 0 and x < 0.5\n";

enum Choice { Shape, Law, IsSingle, IsStretched, IsCuda, Adapts, Choices };
using Combination = std::array<int, Choices>;

std::vector<Combination> covering_combinations() {
  constexpr Combination counts{shapes.size(), laws.size(), 2, 2, 2, 2};
  std::set<std::array<int, 4>> open;
  for (int a = 0; a < Choices; ++a) {
    for (int b = 0; b < a; ++b) {
      for (int k = 0; k < counts[a] * counts[b]; ++k)
        open.insert({a, k % counts[a], b, k / counts[a]});
    }
  }
  std::mt19937 random(1);
  std::vector<Combination> all;
  while (!open.empty()) {
    Combination best{};
    std::ptrdiff_t most = 0;
    for (int trial = 0; trial < 200; ++trial) {
      Combination drawn;
      for (int i = 0; i < Choices; ++i) drawn[i] = static_cast<int>(random() % counts[i]);
      const auto covered = std::ranges::count_if(
          open, [&](auto& pair) { return drawn[pair[0]] == pair[1] && drawn[pair[2]] == pair[3]; });
      if (covered > most) std::tie(best, most) = std::pair(drawn, covered);
    }
    std::erase_if(open,
                  [&](auto& pair) { return best[pair[0]] == pair[1] && best[pair[2]] == pair[3]; });
    all.push_back(best);
  }
  return all;
}

std::string program_of(const Combination& chosen) {
  const char* shape = shapes[chosen[Shape]];
  const double width = chosen[IsStretched] ? 0.02 : 1.0 / 3;
  const int dim = (chosen[Shape] + 3) / 2;
  const std::string mesh =
      dim == 1   ? "interval(0, 1, 6)"
      : dim == 2 ? fmt::format("rectangle([0, 0], [1, {}], [3, 1], {})", width, shape)
                 : fmt::format("box([0, 0, 0], [1, {0}, {0}], [3, 1, 1], {1})", width, shape);
  return fmt::format("{}\n{}mesh = {}\norder = 2\nend = 1\n{}{}{}", laws[chosen[Law]], measuring,
                     mesh, chosen[Adapts] ? adapting : "", dim > 1 ? "periodic bottom, top\n" : "",
                     dim > 2 ? "periodic back, front\n" : "");
}

class Pairs : public MpiTest, public ::testing::WithParamInterface<Combination> {};

INSTANTIATE_TEST_SUITE_P(Seeded, Pairs, ::testing::ValuesIn(covering_combinations()));

TEST_P(Pairs, ConserveAndSurviveARestartOnTwoRanks) {
  const Combination& chosen = GetParam();
  if (chosen[IsCuda] && !has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  Options options = options_for(chosen[IsCuda] ? Backend::Cuda : Backend::Cpu);
  options.precision = chosen[IsSingle] ? Precision::Single : Precision::Double;
  folder_.write("ground.csv", "x,n\n0,0\n1,0.02\n");
  Solver whole(Program::from_file(folder_.write("case.claw", program_of(chosen))), options);
  const std::int64_t first_elements = whole.elements();
  std::vector<double> gauged = whole.gauges().values;
  for (int step = 0; step < 6; ++step) {
    whole.step();
    std::ranges::copy(whole.gauges().values, std::back_inserter(gauged));
  }
  const Summary summary = whole.summary();
  EXPECT_EQ(whole.gauges().at(0, "a"), whole.sample({{0.1}}).at(0, "a"));
  const Summary::Integral integral = summary.integrals.at("a");
  EXPECT_GT(summary.max_viscosity, 0);
  EXPECT_EQ(summary.elements > first_elements, chosen[Adapts] == 1);
  EXPECT_NEAR(integral.final / integral.initial, 1, chosen[IsSingle] ? 1e-5 : 1e-13);

  const auto expect_close = [&](const char* monitor, double expected, double size) {
    EXPECT_NEAR(summary.monitors.at(monitor), expected, size * (chosen[IsSingle] ? 1e-5 : 1e-13))
        << monitor;
  };
  const Summary::Range range = summary.range.at("a");
  expect_close("total", integral.final, integral.final);
  expect_close("high", range.max, range.max);
  expect_close("low", range.min, range.max);
  expect_close("gauge", whole.sample({{0.45, 0.01, 0.015}}).at(0, "a"), range.max);
  expect_close("moment", summary.volume, summary.volume);
  expect_close("spreading", (summary.dim + 1) * summary.volume / 2, summary.volume);
  EXPECT_NEAR(summary.integrals.at("mean").final / integral.final, 1,
              chosen[IsSingle] ? 1e-5 : 1e-13);
  const Table monitors = whole.monitors();

  Words words{"case.claw", "--threads", "1", "--steps", "3", "--out", "out"};
  words.insert(words.end(), {"--backend", backend_name(options.backend), "--precision",
                             chosen[IsSingle] ? "single" : "double"});
  for (int part = 0; part < 2; ++part) {
    const Outcome outcome = run(part + 1, words);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    words.insert(words.end(), {"--restart", "out/checkpoint"});
  }
  EXPECT_EQ(read_csv(folder_ / "out/monitors.csv").values, monitors.values);
  EXPECT_EQ(read_csv(folder_ / "out/gauges.csv").values, gauged);
  const std::vector<double> sides = whole.boundary_gauges().values;
  const std::vector<double> written = read_csv(folder_ / "out/boundary.csv").values;
  ASSERT_EQ(written.size(), 2 * sides.size());
  EXPECT_EQ(std::vector(written.begin() + sides.size(), written.end()), sides);
  EXPECT_TRUE(exists(plot(folder_ / "out", {.columns = {"a"}, .resolution = 0.25})));

  const std::vector<double> expected = whole.state().values;
  whole.load_checkpoint(folder_ / "out/checkpoint");
  EXPECT_EQ(whole.time(), summary.t);
  EXPECT_EQ(whole.state().values, expected);
}

}  // namespace
}  // namespace dgcc::testing

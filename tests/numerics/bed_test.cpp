// Shallow water over a bed, beside exact solutions.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numbers>

#include "tests/mesh/support/msh_file.h"
#include "tests/numerics/numerics.h"

namespace dgcc::testing {
namespace {

using Bed = NumericsTest;
DGCC_ON_EACH_BACKEND(Bed);
using LargeBed = LargeNumericsTest;
DGCC_ON_EACH_BACKEND(LargeBed);

constexpr double gravity = 9.81;

/// A hill with a cliff that cuts through cells. At the level 0.5 it is an island.
constexpr const char* still_lake = R"(use shallow_water
param level = 0.5
field bed = 0.8 * exp(-12 * dot(pos, pos)) + (if x + y / 3 > 0.57 then 0.2 else 0)
initial = water(max(level - bed, 0), 0)
boundary right = initial
boundary default = wall
end = 1e3
)";

double largest_discharge(const Summary& summary) {
  double largest = 0;
  for (const auto& [column, range] : summary.range) {
    if (column.starts_with("q")) largest = std::max({largest, range.max, -range.min});
  }
  return largest;
}

double root_between(double low, double high, const std::function<double(double)>& function) {
  const bool rises = function(high) > function(low);
  for (int round = 0; round < 60; ++round) {
    const double middle = (low + high) / 2;
    ((function(middle) > 0) == rises ? high : low) = middle;
  }
  return low;
}

TEST_P(Bed, ALakeStaysAtRestOnEveryShape) {
  std::vector<std::pair<const char*, int>> meshes{{"interval(0, 1, 9)", 4},
                                                  {"rectangle([0, 0], [1, 1], [3, 3], quad)", 2}};
  if (!simulated()) {
    meshes.insert(meshes.end(), {{"rectangle([0, 0], [1, 1], [5, 4], triangle)", 4},
                                 {"box([0, 0, 0], [1, 1, 1], [3, 2, 2], tet)", 3},
                                 {"box([0, 0, 0], [1, 1, 1], [3, 3, 2], hex)", 2}});
  }
  for (const auto& [mesh, order] : meshes) {
    const Program program = Program::from_text(still_lake).with("mesh", mesh).with("order", order);
    for (const double level : {2.0, 0.5}) {
      const Summary summary = after_steps(sized(200, 3), program.with("level", level)).summary();
      EXPECT_LT(largest_discharge(summary), 1e-12) << mesh << level;
      EXPECT_GE(summary.range.at("h").min, 0) << mesh << level;
    }
  }
}

TEST_P(LargeBed, ALakeStaysAtRestInCurvedCellsAndRoundAnAxis) {
  MshFile bent = unit_box(runtime::Shape::Triangle, 4, 2);
  bent.move_nodes(
      [](runtime::Point x) { return Point{x[0] + x[1] * x[1] / 5, x[1] + x[0] * x[0] / 7}; });
  const TemporaryFolder folder;
  Options curved = options();
  curved.mesh_file = folder.write("bent.msh", bent.text());
  EXPECT_LT(largest_discharge(after_steps(200, Program::from_text(still_lake), curved).summary()),
            1e-12);

  const Program round = Program::from_text(std::string(still_lake) + R"(weight = x
      source q += g * h^2 / 2 * grad(weight) / weight
      mesh = interval(0, 1, 9))");
  EXPECT_LT(largest_discharge(after_steps(200, round).summary()), 1e-12);
}

TEST_P(LargeBed, AnOwnLawInOtherTermsHasItsFloorFound) {
  const Summary summary = after_steps(300, Program::from_text(R"(param density = 1025
      state q, mass
      let depth_below_datum = 300 * (1 - 1.5 * exp(-(x / 4e3)^2))
      let u = q * mass / (mass^2 + 1e-6)
      flux mass = mass * u
      flux q = mass * u^2 + 9.81 * mass^2 / (2 * density)
      source q = 9.81 * mass * grad(depth_below_datum)
      positive mass
      mesh = interval(-1e4, 1e4, 21)
      initial = state(0, density * max(depth_below_datum, 0))
      boundary default = state(-q, mass)
      end = 1e6)"))
                              .summary();
  EXPECT_LT(largest_discharge(summary), 1e-12 * 1025 * 300 * std::sqrt(gravity * 300));
}

TEST_P(LargeBed, ASmallWaveCrossesABumpCleanly) {
  const Program program = Program::from_text(R"(use shallow_water
      param g = 1
      param cells = 53
      field bed = if abs(x - 1.5) < 0.1 then 0.25 * (cos(10 * pi * (x - 1.5)) + 1) else 0
      mesh = interval(0, 2, cells)
      initial = water(1 - bed + 1e-3 * exp(-((x - 1.15) / 0.05)^2), 0)
      boundary default = cell_mean
      end = 0.7
      output surface)");
  std::vector<Point> points;
  for (int i = 1; i < 200; ++i) points.push_back({i / 100.0});
  const Solver solver = solve(program);
  const std::vector<double> coarse = solver.sample(points).column("surface");
  const std::vector<double> fine =
      solve(program.with("cells", 400)).sample(points).column("surface");
  for (std::size_t i = 0; i < points.size(); ++i) EXPECT_NEAR(coarse[i], fine[i], 5e-6) << i;
  EXPECT_NEAR(coarse[44], 1.0005, 2e-6);  // The half that ran the other way.
  EXPECT_EQ(solver.summary().max_viscosity, 0);
}

TEST_P(LargeBed, ThackersLakesConverge) {
  const Program channel =
      example("thacker")
          .with("mesh", "interval(-1.8, 1.8, cells)")
          .with("exact", "water(max(0.1 * (1 - (x - centre[0])^2), 0), -turn * centre[1])");
  for (const auto& [program, cells] : {std::pair{channel, 30}, {example("thacker"), 8}}) {
    const Summary coarse = solve(program.with("cells", cells)).summary();
    const Summary fine = solve(program.with("cells", 2 * cells)).summary();
    EXPECT_LT(fine.errors.at("h").l1, coarse.errors.at("h").l1 / 2) << cells;
    EXPECT_LT(drift(fine, "h"), 1e-12) << cells;
    EXPECT_GE(fine.range.at("h").min, 0) << cells;
  }
}

TEST_P(LargeBed, ADamBreaksOverAStep) {
  // A fan runs left and a bore right. Between them the step pushes with the mean of two depths.
  const auto behind_fan = [](double h) {
    return 2 * h * (std::sqrt(4 * gravity) - std::sqrt(gravity * h));
  };
  const auto above_step = [&](double h) {
    return root_between(1, 4, [&](double d) {
      return d * (d - 1) * std::sqrt(gravity * (d + 1) / (2 * d)) - behind_fan(h);
    });
  };
  const auto momentum = [](double h, double q) { return q * q / h + gravity * h * h / 2; };
  const double below = root_between(2.8, 3.9, [&](double h) {
    const double d = above_step(h);
    return momentum(d, behind_fan(h)) - momentum(h, behind_fan(h)) + gravity * (h + d) / 2;
  });
  const Solver solver = solve(Program::from_text(R"(use shallow_water
      field bed = if x < 10 then 0 else 1
      mesh = interval(0, 20, 200)
      initial = water(if x < 10 then 4 else 1, 0)
      boundary default = wall
      end = 1)"));
  const std::vector<double> h = solver.sample({{8}, {9.999}, {10.001}, {12}}).column("h");
  for (int i = 0; i < 4; ++i) EXPECT_NEAR(h[i], i < 2 ? below : above_step(below), 3e-3) << i;
  EXPECT_LT(drift(solver.summary(), "h"), 1e-12);
}

double hump_height(double x) { return std::max(0.2 - 0.05 * (x - 10) * (x - 10), 0.0); }
double head_of(double h, double q) { return h + q * q / (2 * gravity * h * h); }

double depth_with_head(double head, double q, double x, bool is_slow) {
  const double critical = std::cbrt(q * q / gravity);
  return root_between(is_slow ? critical : 1e-3, is_slow ? 10 : critical,
                      [&](double h) { return head_of(h, q) + hump_height(x) - head; });
}

TEST_P(LargeBed, ARiverOverAHumpKeepsItsHead) {
  const Solver solver =
      solve(example("hump").with("flow", 4.42).with("downstream", 2).with("cells", 25));
  for (const double x : {2.0, 9.0, 10.0, 11.5, 20.0}) {
    const double depth = depth_with_head(head_of(2, 4.42), 4.42, x, true);
    EXPECT_NEAR(solver.sample({{x}}).at(0, "h"), depth, 1e-4) << x;
  }
}

TEST_P(LargeBed, ARiverOverAHumpHasItsJumpInPlace) {
  const double q = 0.18;
  const double upstream = head_of(std::cbrt(q * q / gravity), q) + 0.2;
  const auto momentum = [&](double h) { return q * q / h + gravity * h * h / 2; };
  const double jump = root_between(11.3, 12, [&](double x) {
    return momentum(depth_with_head(upstream, q, x, false)) -
           momentum(depth_with_head(head_of(0.33, q), q, x, true));
  });
  const Solver solver = solve(example("hump"));
  const auto depth = [&](double x) { return solver.sample({{x}}).at(0, "h"); };
  for (const double x : {2.0, 9.0, 10.5}) {
    EXPECT_NEAR(depth(x), depth_with_head(upstream, q, x, x < 10), 2e-4) << x;
  }
  EXPECT_NEAR(depth(20), 0.33, 2e-4);
  EXPECT_NEAR(root_between(11.2, 12.2, [&](double x) { return depth(x) - 0.17; }), jump, 0.05);
}

TEST_P(LargeBed, FrictionGivesManningsSpeedAndCostsFewSteps) {
  const Program program = Program::from_text(R"(use shallow_water
      param n = 0.03
      param is_river = true
      field manning = n
      field bed = if is_river then -1e-3 * x else 0
      mesh = interval(-100, 100, 80)
      let river = water(2, 2^(2 / 3) * sqrt(1e-3) / 0.03)
      initial = if is_river then river else water(if x < 0 then 1 else 0, 0)
      boundary default = if is_river then river else wall
      end = 20)");
  const Summary::Range speed = solve(program).summary().range.at("u_x");
  for (const double u : {speed.min, speed.max})
    EXPECT_NEAR(u, std::cbrt(4) * std::sqrt(1e-3) / 0.03, 1e-9);

  const Program flood = program.with("is_river", "false");
  const Summary rough = solve(flood).summary();
  EXPECT_LT(rough.rhs_evals, 1.3 * solve(flood.with("n", 0)).summary().rhs_evals);
}

/// Its cells drop by 0.1, so the films below would not cover them if they lay flat.
constexpr const char* hillside = R"(use shallow_water
param rain = 0
param film = 0
field bed = 0.02 * (100 - x)
field manning = 0.03
source h += rain
mesh = interval(0, 100, 20)
let sheet = water(film, film^(2 / 3) * sqrt(0.02) / 0.03)
initial = sheet
boundary default = sheet
end = 1200
)";

TEST_P(LargeBed, ThinSheetsRunDownASlopeAtManningsSpeed) {
  const Program program = Program::from_text(hillside);
  const Summary::Range depth = solve(program.with("film", 0.005)).summary().range.at("h");
  for (const double h : {depth.min, depth.max}) EXPECT_NEAR(h, 0.005, 1e-6);

  // The discharge is all the rain that falls further up, and Manning's law gives the depth.
  const double volume = std::pow(0.03 * 3e-5 / std::sqrt(0.02), 0.6) * std::pow(100, 1.6) / 1.6;
  EXPECT_NEAR(solve(program.with("rain", 3e-5)).summary().integrals.at("h").final, volume,
              0.04 * volume);
}

TEST_P(LargeBed, AShowerThatGrowsFromTheLeastNumbersCostsFewSteps) {
  const Summary summary = solve(Program::from_text(R"(use shallow_water
      field bed = 1e-3 * x
      source h += 1e-4 * exp(-((t - 1000) / 30)^2)
      mesh = interval(0, 200, 10)
      initial = 0
      boundary default = wall
      end = 1500)"))
                              .summary();
  EXPECT_NEAR(summary.integrals.at("h").final, 200 * 1e-4 * 30 * std::sqrt(std::numbers::pi), 1e-3);
  EXPECT_LT(summary.steps, 20000);
}

TEST_P(LargeBed, ADyeStaysUniformInAFloodDownRoughGround) {
  const Solver solver = solve(Program::from_text(R"(use shallow_water
      state dye
      flux dye = dye * u
      field bed = 0.004 * x + 0.008 * y + sin(x / 30) * cos(y / 20) / 2
      let depth = if x > 800 then max(8 - bed, 0) else 0
      mesh = rectangle([0, 0], [1000, 200], [25, 5], quad)
      initial = with(water(depth, 0), dye = depth)
      boundary default = wall
      end = 60
      output excess = dye - h
      monitor fastest = maximum(norm(u)))"));
  const Summary summary = solver.summary();
  EXPECT_LT(std::max(summary.range.at("excess").max, -summary.range.at("excess").min), 1e-6);
  EXPECT_LT(drift(summary, "h"), 1e-12);
  // No front outruns Ritter's from the whole drop of 8.5, and the limiter lets a thin point have
  // twice its cell's speed.
  EXPECT_LT(std::ranges::max(solver.monitors().column("fastest")), 4 * std::sqrt(gravity * 8.5));
}

TEST_P(LargeBed, ATideFillsAndEmptiesAShallowBay) {
  const Solver solver = solve(Program::from_text(R"(use shallow_water
      field bed = -1.3 - 4 * sin(pi * y / 400)^2 + x / 2000
      mesh = rectangle([0, 0], [1000, 400], [8, 4], triangle)
      initial = water(-bed, 0)
      boundary left = water(-sin(2 * pi * t / 7200) / 2 - bed, u)
      boundary default = wall
      end = 9000
      output surface)"));
  EXPECT_NEAR(solver.sample({{500, 200}}).at(0, "surface"), -0.5, 0.05);
}

TEST_P(LargeBed, TheIslandsFilesAreRead) {
  const Solver solver = solve(example("island").with("end", 0.5));
  EXPECT_NEAR(solver.sample({{9.5, 4}}).at(0, "bed"), 0.35 - 0.22 * 2, 5e-3);
  EXPECT_NEAR(solver.sample({{0, 6}}).at(0, "wave"), 0.04 / 16, 1e-4);
}

}  // namespace
}  // namespace dgcc::testing

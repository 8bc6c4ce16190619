// What the tests of adapting share.
#pragma once

#include <fmt/core.h>

#include "tests/numerics/numerics.h"

namespace dgcc::testing {

/// A unit interval, square or cube.
inline std::string unit_mesh(const std::string& shape, int cells) {
  if (shape == "interval") return fmt::format("interval(0, 1, {})", cells);
  if (shape == "triangle" || shape == "quad")
    return fmt::format("rectangle(0, [1, 1], [{0}, {0}], {1})", cells, shape);
  return fmt::format("box(0, [1, 1, 1], [{0}, {0}, {0}], {1})", cells, shape);
}

/// Fine cells in a ball that wanders about the unit box, whatever the solution does.
constexpr const char* wandering_ball = R"(
param pace = 30
param reach = 0.4
param radius = 0.2
let across = 0.5 + reach * cos(pace * t)
let up = 0.5 + reach * sin(pace * t)
let ball = if dim == 1 then [across] else if dim == 2 then [across, up] else [across, up, 0.5 + reach / 2]
adapt.level = if norm(pos - ball) < radius then 9 else 0
adapt.where = t < 0
)";

/// Takes steps, and expects that cells have been both halved and joined in them.
inline Summary after_adapting(Solver& solver, int steps) {
  std::int64_t cells = solver.summary().elements;
  const std::int64_t first = cells;
  bool has_grown = false;
  bool has_shrunk = false;
  for (int step = 0; step < steps; step += 10) {
    take_steps(solver, 10);
    const std::int64_t before = std::exchange(cells, solver.summary().elements);
    has_grown |= cells > before;
    has_shrunk |= cells < before;
  }
  EXPECT_TRUE(has_grown && has_shrunk) << "from " << first << " cells to " << cells;
  return solver.summary();
}

}  // namespace dgcc::testing

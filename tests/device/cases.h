#pragma once

#include <fmt/core.h>

#include <ostream>
#include <string>

#include "dgcc/dgcc.h"

namespace dgcc::testing {

/// Euler's equations on the unit interval, square or cube, between walls.
struct Case {
  std::string shape;  ///< `interval`, or a cell's name in the language.
  int order = 4;
  int cells = 2;  ///< Along each axis.

  std::string name() const { return fmt::format("{}_{}", shape, order); }

  std::string mesh() const {
    if (shape == "interval") return fmt::format("interval(0, 1, {})", cells);
    if (shape == "triangle" || shape == "quad") {
      return fmt::format("rectangle([0, 0], [1, 1], [{0}, {0}], {1})", cells, shape);
    }
    return fmt::format("box([0, 0, 0], [1, 1, 1], [{0}, {0}, {0}], {1})", cells, shape);
  }

  /// Gas at rest, with a bump of pressure that is smooth for a small `steepness`.
  Program program(double steepness) const {
    return Program::from_text(fmt::format(R"(
      use euler
      param steepness = {}
      let bump = 1 - tanh(steepness * (dot(pos, pos) + 0.1 * x - 0.4))
      mesh = {}
      order = {}
      initial = gas(1 + bump, 0 * pos, 1 + 2 * bump)
      boundary default = wall
      end = 1
      output p)",
                                          steepness, mesh(), order));
  }
  Program smooth() const { return program(0.1); }
  Program shocked() const { return program(200); }
};

inline void PrintTo(const Case& given, std::ostream* out) { *out << given.name(); }

}  // namespace dgcc::testing

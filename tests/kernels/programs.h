#pragma once

#include <string>

#include "tests/common/backends.h"

namespace dgcc::testing {

/// The statements for a unit interval, square or cube of `cells` to a side.
inline std::string unit_mesh(const std::string& shape, int cells, bool periodic) {
  const std::string n = std::to_string(cells);
  std::string text = "mesh = interval(0, 1, " + n + ")\n";
  std::string pairs = "periodic left, right\n";
  if (shape != "interval") {
    text = "mesh = rectangle([0, 0], [1, 1], [" + n + ", " + n + "], " + shape + ")\n";
    pairs += "periodic bottom, top\n";
  }
  if (shape == "tet" || shape == "hex") {
    text = "mesh = box([0, 0, 0], [1, 1, 1], [" + n + ", " + n + ", " + n + "], " + shape + ")\n";
    pairs += "periodic back, front\n";
  }
  return periodic ? text + pairs : text;
}

}  // namespace dgcc::testing

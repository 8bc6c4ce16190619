#pragma once

#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "dgcc/dgcc.h"

namespace dgcc::testing {

/// Draws the same from a seed with every standard library, which its distributions do not.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  int below(std::size_t count) { return static_cast<int>(engine_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  /// From 10^-decades to 10^decades.
  double factor(double decades) { return std::pow(10, between(-decades, decades)); }

  /// Of unit length, in the first `dim` axes.
  Point direction(int dim) {
    while (true) {
      Point point{};
      for (int axis = 0; axis < dim; ++axis) point[axis] = between(-1, 1);
      const double length = std::hypot(point[0], point[1], point[2]);
      if (length > 0.1 && length < 1)
        return {point[0] / length, point[1] / length, point[2] / length};
    }
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace dgcc::testing

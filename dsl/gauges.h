#pragma once

#include <array>
#include <filesystem>
#include <tuple>
#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

/// The points in a file; or else a point, a line of them or a plane.
struct GaugeSet {
  using Position = std::array<double, 3>;

  std::filesystem::path file;
  Position origin{};
  std::array<Position, 2> ends{};  ///< Of each side from the origin.
  std::array<int, 2> counts{1, 1};
  Place place;

  bool operator==(const GaugeSet& other) const {
    return std::tie(file, origin, ends, counts) ==
           std::tie(other.file, other.origin, other.ends, other.counts);
  }
};

/// What the settings `gauges.points`, `gauges.every` and `gauges.boundary` ask for.
struct GaugeRequest {
  std::vector<GaugeSet> sets;
  bool at_every_step = false;  ///< The sets are sampled then, and otherwise at each frame.
  std::vector<BoundaryName> boundaries;
};

}  // namespace dgcc::dsl

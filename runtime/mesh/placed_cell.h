#pragma once

#include <array>
#include <numeric>
#include <span>

#include "runtime/mesh/cell_map.h"

namespace dgcc::runtime {

/// 0, 1, 2 and so on, for up to a cell's Lagrange nodes.
inline std::span<const std::int32_t> in_turn(std::size_t count) {
  static constexpr auto numbers = [] {
    std::array<std::int32_t, 125> all{};
    std::iota(all.begin(), all.end(), 0);
    return all;
  }();
  return std::span(numbers).first(count);
}

/// A cell's geometry, whether a mesh has that cell or not.
struct PlacedCell {
  const Cell& kind;  ///< Of its shape and order.
  int root = 0;      ///< The coarse cell that holds it.
  std::span<const Point> points;
  std::span<const std::int32_t> nodes = in_turn(points.size());

  MappedPoint operator()(const CellMap& map) const { return map(points, nodes); }
};

}  // namespace dgcc::runtime

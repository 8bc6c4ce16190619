#pragma once

// Works out what only new params can change.

#include "templates/terms/shore.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE void place_parts_of_source(const Cells& cells) {
  Inputs in = uniform_inputs(cells.arguments);
  for_each<sizes.points>([&](int point) {
    in.x = cells.position(point);
    store(cells.placed(point), law::placed(in));
  });
}

DGCC_INLINE void place_coefficients_means(const Cells& cells) {
  const Tile all = medium_of(cells);
  for_each_coefficient([&](int, CoefficientKind kind, CoefficientLayout at) {
    if (kind.is_flat) return;
    const Tile nodes = all + (at.values + checked_node(0));
    Real sum = 0;
    for (int node = 1; node < sizes.nodes; ++node) {
      sum += cells.mean_weight(node) * (nodes[node] - nodes[0]);
    }
    all[at.mean] = nodes[0] + sum;
  });
}

/// `weights` projects values at the volume's points, as [node][point].
DGCC_INLINE void place_floor(const Cells& cells) {
  const Tile all = medium_of(cells);
  const auto* projection = static_cast<const Scalar*>(cells.arguments.weights);
  Real lowest = infinity();
  Real highest = -infinity();
#pragma unroll 1
  for (int point = 0; point < sizes.checked_points(); ++point) {
    highest = greater(floor_at(cells, point), highest);
    if (point >= sizes.points) continue;
    lowest = lesser(floor_at(cells, point), lowest);
    Real share = 0;
    for (int node = 0; node < sizes.nodes; ++node) {
      share += cells.mean_weight(node) * projection[node * sizes.points + point];
    }
    all[medium.shares + point] = share;
  }
  all[medium.lowest_floor] = lowest;
  all[medium.highest_floor] = highest;
}

DGCC_INLINE void place_values(const Arguments& arguments, int number, Tile /*scratch*/) {
  const Cells cells(arguments, number);
  if constexpr (sizes.placed > 0) place_parts_of_source(cells);
  for_each<1>([&](int) {
    place_coefficients_means(cells);
    if constexpr (has_floor) place_floor(cells);
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Where the statistics over time lie: as a field does, with [statistic][Kept] for its components.

#include "templates/element/cells.h"
#include "templates/shared/tallies.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE Tile kept_at(const Cells& cells, int node, int statistic) {
  const Word first_node =
      cells.arguments.first_value / components + Word(cells.number) * sizes.nodes * lanes;
  return tile_at(cells.arguments.kept.out, first_node * statistics * Kept::entries) +
         (node * statistics + statistic) * Kept::entries;
}

/// `weights` are the nodes' at a point.
DGCC_INLINE Values<statistics> statistics_from(const Cells& cells, const Scalar* weights) {
  Values<statistics> values{};
  for (int node = 0; statistics > 0 && node < sizes.nodes; ++node) {
    unrolled<statistics>(
        [&](int s) { values[s] += weights[node] * kept_at(cells, node, s)[Kept::value]; });
  }
  return values;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

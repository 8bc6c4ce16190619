#pragma once

#include "generated/basis.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

DGCC_INLINE void apply_own_inverse(const Block& block, Buffers rate) {
  for_each<sizes.nodes>([&](int node) {
    const Tile row = block.all_geometry + (geometry.inverse_mass + node * sizes.nodes);
    State sum{};
    for (int other = 0; other < sizes.nodes; ++other) {
      unrolled<components>(
          [&](int c) { sum[c] += row[other] * rate.held[other * components + c]; });
    }
    store(rate.spare + node * components, sum);
  });
  barrier();
  for_each<sizes.field_entries()>([&](int entry) { rate.held[entry] = rate.spare[entry]; });
  barrier();
}

/// Applies the cell's own inverse mass matrix, or else the weight-adjusted one (Chan, Hewett and
/// Warburton, 2017), which needs no matrix for each cell. It then restores the cell's mean, so that
/// it conserves exactly.
DGCC_INLINE void invert_mapped_mass(const Block& block, Buffers rate, Tile means) {
  for_each<components>([&](int c) {
    Real sum = 0;
    for (int node = 0; node < sizes.nodes; ++node) {
      sum += node_weights(block.matrices())[node] * rate.held[node * components + c];
    }
    means[c] = sum;
  });
  barrier();
  if constexpr (sizes.dense_mass) {
    apply_own_inverse(block, rate);
  } else {
    to_points(block.matrices(), rate.held, rate);
    const Buffers points = rate.after(volume_products);
    divide_by_jacobian(block, points.held);
    to_nodes(block.matrices(), points.held, points);
  }
  for_each<components>([&](int c) {
    Real missing = means[c];
    for (int node = 0; node < sizes.nodes; ++node) {
      missing -= block.mean_weight(node) * rate.held[node * components + c];
    }
    for (int node = 0; node < sizes.nodes; ++node) rate.held[node * components + c] += missing;
  });
  barrier();
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

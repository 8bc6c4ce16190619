#pragma once

#include "generated/basis.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Applies the weight-adjusted inverse mass matrix (Chan, Hewett and Warburton, 2017), which needs
/// no matrix for each cell, and then restores the cell's mean, so that it conserves exactly.
DGCC_INLINE void invert_mapped_mass(const Block& block, Buffers rate, Tile means) {
  for_each<components>([&](int c) {
    Real sum = 0;
    for (int node = 0; node < sizes.nodes; ++node) {
      sum += node_weights(block.matrices())[node] * rate.held[node * components + c];
    }
    means[c] = sum;
  });
  barrier();
  to_points(block.matrices(), rate.held, rate);
  const Buffers points = rate.after(volume_products);
  divide_by_jacobian(block, points.held);
  to_nodes(block.matrices(), points.held, points);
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

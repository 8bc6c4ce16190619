#pragma once

// The state's derivatives inside a cell, for outputs, monitors and sensors. *Slopes* are the
// derivatives of basis functions at a point, as [reference axis][function].

#include "generated/basis.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// [reference axis][axis], from the slopes of the geometry's functions.
DGCC_INLINE Values<dim * dim> metric_from(const Cells& cells, const Scalar* slopes) {
  const Tile nodes = cells.all_geometry + geometry.nodes;
  Values<dim * dim> jacobian{};  // [axis][reference axis]
  for (int node = 1; node < sizes.geometry_nodes; ++node) {
    unrolled<dim * dim>([&](int k) {
      jacobian[k] += slopes[k % dim * sizes.geometry_nodes + node] *
                     (nodes[node * dim + k / dim] - nodes[k / dim]);
    });
  }
  const auto entry = [&](int axis, int r) { return jacobian[axis % dim * dim + r % dim]; };
  Values<dim * dim> metric;
  unrolled<dim * dim>([&](int k) {
    const int r = k / dim;
    const int axis = k % dim;
    metric[k] = dim == 1   ? Real(1)
                : dim == 2 ? Scalar(r == axis ? 1 : -1) * entry(axis + 1, r + 1)
                           : entry(axis + 1, r + 1) * entry(axis + 2, r + 2) -
                                 entry(axis + 1, r + 2) * entry(axis + 2, r + 1);
  });
  Real determinant = 0;
  unrolled<dim>([&](int axis) { determinant += metric[axis] * entry(axis, 0); });
  unrolled<dim * dim>([&](int k) { metric[k] *= 1 / determinant; });
  return metric;
}

/// From the slopes of the geometry's functions, and after them those of the solution's.
DGCC_INLINE Gradient gradient_from(const Cells& cells, const Scalar* slopes) {
  const Tile nodes = cells.field(cells.arguments.state);
  const Scalar* own = slopes + dim * sizes.geometry_nodes;
  Values<dim, State> derivatives{};
  for (int node = 1; node < sizes.nodes; ++node) {
    unrolled<dim * components>([&](int k) {
      const int c = k % components;
      derivatives[k / components][c] +=
          own[k / components * sizes.nodes + node] * (nodes[node * components + c] - nodes[c]);
    });
  }
  return physical_gradient(metric_from(cells, slopes), [&](int r) { return derivatives[r]; });
}

/// From what `differentiate_at_nodes` has left.
DGCC_INLINE Gradient gradient_at_node(const Block& block, Tile derivatives, int node) {
  const Scalar* slopes = static_cast<const Scalar*>(block.arguments.position_weights) +
                         (sizes.checked_points() + node * dim) * sizes.geometry_nodes;
  return physical_gradient(sizes.affine ? block.metric(0) : metric_from(block, slopes), [&](int r) {
    return derivatives + (r * sizes.nodes + node) * components;
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

#include "templates/element/cells.h"
#include "templates/element/scratch.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// A block of cells that a kernel works on.
struct Block : Cells {
  Tile outline;  ///< The geometry's entries that serve all points of a cell.

  /// `outline` is ready after the next barrier.
  template <BlockKernel Kernel>
  DGCC_INLINE Block(const Arguments& given, int block, Scratch<Kernel> scratch)
      : Cells(given, block),
        outline(nearby(fetch<geometry.constant_entries>(all_geometry),
                       tile<Array::Geometry>(scratch))) {}

  /// The state, ready for every thread.
  template <BlockKernel Kernel>
  DGCC_INLINE Tile load_state(Scratch<Kernel> scratch) const {
    const Tile state =
        nearby(fetch<sizes.field_entries()>(field(arguments.state)), tile<Array::State>(scratch));
    barrier();
    return state;
  }

  /// The derivatives of the reference coordinates, without the Jacobian.
  DGCC_INLINE Values<dim * dim> plain_metric(int point) const {
    Values<dim * dim> values = metric(point);
    unrolled<dim * dim>([&](int k) { values[k] *= inverse_jacobian(point); });
    return values;
  }
  DGCC_INLINE Values<dim * dim> face_metric(int face, int point) const {
    if constexpr (sizes.affine) return metric(0);
    return load<dim * dim>(
        all_geometry + (geometry.face_metrics + (face * sizes.face_points + point) * dim * dim));
  }
  /// [reference axis][axis]
  DGCC_INLINE Values<dim * dim> metric(int point) const {
    return load<dim * dim>(sizes.affine ? outline + geometry.metrics
                                        : all_geometry + (geometry.metrics + point * dim * dim));
  }
  /// The unit normal, and after it the factor on the flux.
  DGCC_INLINE Tile frame(int face, int point) const {
    return sizes.affine
               ? outline + (geometry.frames + face * (dim + 1))
               : all_geometry + (geometry.frames + (face * sizes.face_points + point) * (dim + 1));
  }
  DGCC_INLINE Vector mean_normal(int face) const {
    if constexpr (sizes.affine) return load<dim>(frame(face, 0));
    Vector sum{};
    for (int point = 0; point < sizes.face_points; ++point) {
      unrolled<dim>([&](int axis) { sum[axis] += frame(face, point)[axis]; });
    }
    return unit(sum);
  }
};

struct LoadedBlock {
  Block block;
  Tile state;
};

/// A block with its state and links at hand, for which a GPU waits only once.
template <BlockKernel Kernel>
DGCC_INLINE LoadedBlock load_block(const Cells& cells, Scratch<Kernel> scratch) {
  const auto coming_state = fetch<sizes.field_entries()>(cells.field(cells.arguments.state));
  const auto coming_links = fetch<links.entries>(cells.all_links);
  Block block(cells.arguments, cells.number, scratch);
  block.all_links = nearby(coming_links);
  const Tile state = nearby(coming_state, tile<Array::State>(scratch));
  barrier();
  return {block, state};
}

template <int Columns = components>
DGCC_INLINE void divide_by_jacobian(const Block& block, Tile points) {
  for_each<sizes.points>([&](int point) {
    const Real factor = block.inverse_jacobian(point);
    unrolled<Columns>([&](int c) { points[point * Columns + c] *= factor; });
  });
  barrier();
}

/// From derivatives along the reference axes, which `derivative(axis)` points to.
template <int Count = components, class Derivative>
DGCC_INLINE Values<Count * dim> physical_gradient(const Values<dim * dim>& metric,
                                                  Derivative derivative) {
  Values<Count * dim> gradient;
  unrolled<Count * dim>([&](int entry) {
    Real sum = -Scalar(0);
    unrolled<dim>(
        [&](int r) { sum += metric[r * dim + entry % dim] * derivative(r)[entry / dim]; });
    gradient[entry] = sum;
  });
  return gradient;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

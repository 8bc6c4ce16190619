#pragma once

// The directions in which a cell looks at its law's waves. They are its own, so that they turn with
// the mesh, as the coordinates' axes would not.

#include "templates/shocks/stretch.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// No face of a flat simplex need look along it.
constexpr bool looks_lengthwise = sizes.stretched && !sizes.tensor;
/// Opposite faces of a parallelepiped look along one line.
constexpr int face_stride = (sizes.tensor && sizes.affine) || dim == 1 ? 2 : 1;
constexpr int directions = sizes.faces / face_stride + looks_lengthwise;

using Directions = Values<directions, Vector>;

DGCC_INLINE Vector lengthwise_in_simplex(const Block& block) {
  return unit(long_axis(block, 0, block.plain_metric(0)));
}

DGCC_INLINE Directions directions_of(const Block& block) {
  Directions all;
  unrolled<sizes.faces / face_stride>([&](int i) { all[i] = block.mean_normal(i * face_stride); });
  if constexpr (looks_lengthwise) {
    const Vector lengthwise = lengthwise_in_simplex(block);
    unrolled<dim>([&](int axis) {
      all[directions - 1][axis] =
          select(stretch_ratio(block, 0) > 1, lengthwise[axis], all[0][axis]);
    });
  }
  return all;
}

DGCC_INLINE Real fastest_along(const Directions& all, Inputs in, const State& u) {
  Real fastest = 0;
  unrolled<directions>([&](int i) {
    in.normal = all[i];
    fastest = maximum(fastest, law::wavespeed(in, u)[0]);
  });
  return fastest;
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Viscosity in stretched cells: along each axis it is what a round cell of that length would get.

#include "generated/law.h"
#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Both are continuous, so the two sides of a face agree on them.
struct Viscosity {
  Real across;  ///< Along a cell's shortest axis. It is the language's `nu`.
  Real along;   ///< Along its longest.
};

DGCC_INLINE Real stretch_ratio(const Block& block, int axis) {
  return block.outline[geometry.long_axes + axis * (dim + 1) + dim];
}

/// A long axis at a point with this metric. It turns with a curved cell.
DGCC_INLINE Vector long_axis(const Block& block, int axis, const Values<dim * dim>& metric) {
  const Vector given = load<dim>(block.outline + (geometry.long_axes + axis * (dim + 1)));
  if constexpr (sizes.affine) return given;
  const auto cofactor = [&](int r, int i) {
    const auto at = [&](int a, int b) { return metric[(r + a) % dim * dim + (i + b) % dim]; };
    if constexpr (dim == 2) return r == i ? at(1, 1) : -at(1, 1);
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  };
  Real determinant = 0;
  unrolled<dim>([&](int i) { determinant += metric[i] * cofactor(0, i); });
  Vector direction{};
  unrolled<dim * dim>([&](int k) {
    direction[k % dim] += cofactor(k / dim, k % dim) * given[k / dim] * (1 / determinant);
  });
  return direction;
}

/// The law's coupling, in coordinates in which the viscosity is the same in all directions. So it
/// dissipates here if it does in a round cell.
DGCC_INLINE Gradient viscous_flux(const Block& block, Inputs in, const State& u, Gradient gradient,
                                  const Viscosity& nu, const Values<dim * dim>& metric) {
  in.nu = nu.across;
  if constexpr (!sizes.stretched) return law::viscous(in, u, gradient);
  Values<dim - 1, Vector> axes;
  Values<dim - 1> gains;
  const Real most = nu.along / (select(nu.across > 0, nu.across, 1) * stretch_ratio(block, 0));
  unrolled<dim - 1>([&](int i) {
    const Real ratio = stretch_ratio(block, i);
    axes[i] = long_axis(block, i, metric);
    gains[i] = sqrt(greater(ratio * lesser(ratio, most), 1)) - 1;
  });
  const auto stretched = [&]<int Count>(const Values<Count>& slopes) {
    Values<Count> result = slopes;
    unrolled<dim - 1>([&](int i) {
      unrolled<Count / dim>([&](int row) {
        Real part = -Scalar(0);
        unrolled<dim>([&](int a) { part += slopes[row * dim + a] * axes[i][a]; });
        unrolled<dim>([&](int a) { result[row * dim + a] += part * (gains[i] * axes[i][a]); });
      });
    });
    return result;
  };
  in.field_gradient = stretched(in.field_gradient);
  return stretched(law::viscous(in, u, stretched(gradient)));
}

/// About the most that either side has along a face's normal.
DGCC_INLINE Real viscosity_across_face(const Block& block, int face, const Viscosity& nu) {
  if constexpr (!sizes.stretched) return nu.across;
  const Tile bounds = block.outline + (geometry.face_stretches + 2 * face);
  return greater(nu.across, lesser(bounds[0] * nu.across, bounds[1] * nu.along));
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Tells a viscous flow's layers and eddies from its shocks. A wave moves a density about as much as
// it moves the momentum, each on its own scale; shear moves the momentum alone.

#include "templates/element/block.h"
#include "templates/element/medium.h"
#include "templates/shocks/activation.h"
#include "templates/shocks/directions.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

struct Extent {
  Real low = infinity();
  Real high = -infinity();

  /// Of one column of an array at the nodes.
  DGCC_INLINE Extent(Tile nodes, int stride) {
#pragma unroll 1
    for (int node = 0; node < sizes.nodes; ++node) {
      low = lesser(nodes[node * stride], low);
      high = greater(nodes[node * stride], high);
    }
  }
  DGCC_INLINE Real size() const { return greater(high, -low); }
};

/// Whether a component belongs to a vector of the flow that diffuses.
DGCC_INLINE constexpr bool can_shear(int c) {
  return diffuses(c) && is_active(c) &&
         (first_of_variable(c) != c || (c + 1 < components && first_of_variable(c + 1) == c));
}

DGCC_INLINE Mask is_viscous_flow(const Block& block, Inputs in, Tile state) {
  bool has_shear = false;
  unrolled<components>([&](int c) { has_shear |= can_shear(c); });
  locate_centre(block, in);
  Mask is_damped = truth(has_shear);
  unrolled<dim>([&](int axis) {
    in.normal = Vector{};
    in.normal[axis] = 1;
    is_damped &= law::damping(in, block.mean_of_corners(state))[0] > 0;
  });
  return is_damped;
}

/// For each of those components, its vector's flux over the waves' speed: a size that it has even
/// at rest.
DGCC_INLINE State carried_sizes(const Block& block, Inputs in, Tile state) {
  locate_centre(block, in);
  const State u = block.mean_of_corners(state);
  const Gradient flux = law::flux(in, u);
  const Real per_speed = 1 / (fastest_along(directions_of(block), in, u) + tiny);
  State squares{};
  unrolled<components * dim>(
      [&](int k) { squares[first_of_variable(k / dim)] += flux[k] * flux[k]; });
  State carried;
  unrolled<components>(
      [&](int c) { carried[c] = sqrt(squares[first_of_variable(c)] / dim) * per_speed + tiny; });
  return carried;
}

/// How far those vectors differ between nodes, over their size. No rotation changes it.
DGCC_INLINE Real shear_in_cell(Tile state, const State& carried) {
  State lengths{};
  State distances{};
  const auto widen = [](State& squares, auto entry) {
    State sums{};
    unrolled<components>([&](int c) {
      if (can_shear(c)) sums[first_of_variable(c)] += entry(c) * entry(c);
    });
    unrolled<components>([&](int c) { squares[c] = greater(sums[c], squares[c]); });
  };
#pragma unroll 1
  for (int node = 0; node < sizes.nodes; ++node) {
    const State u = load<components>(state + node * components);
    widen(lengths, [&](int c) { return u[c]; });
#pragma unroll 1
    for (int other = 0; other < node; ++other)
      widen(distances, [&](int c) { return u[c] - state[other * components + c]; });
  }
  Real shear = tiny;
  unrolled<components>([&](int c) {
    if (can_shear(c))
      shear = greater(sqrt(distances[c]) / greater(sqrt(lengths[c]), carried[c]), shear);
  });
  return shear;
}

/// For a positive sensor, whose nodal values are a column of `sensed`.
DGCC_INLINE Real activation_beside_shear(const Block& block, const Inputs& in, Tile state,
                                         Tile sensed, Portrait cell) {
  const Mask is_viscous = is_viscous_flow(block, in, state);
  const State carried = carried_sizes(block, in, state);
  // An edge or an eddy sheds ripples that grow as the square of the Mach number.
  unrolled<components>([&](int c) {
    if (!can_shear(c)) return;
    const Real mach = constant(block.arguments, constants.sizes + c) / carried[c];
    cell.range = select(is_viscous, greater(cell.range, lesser(4 * mach * mach, 1)), cell.range);
  });
  const Real active = activation(cell);
  if (!any_lane(is_viscous & (active > 0))) return active;
  const Real shear = shear_in_cell(state, carried);
  const Extent sensor(sensed, sensors);
  const Real change = greater(sensor.high - sensor.low, cell.jump) / (sensor.size() + tiny);
  // Nothing below a tenth of the shear, and all from three tenths on.
  const Real share = ramp(10 * change / shear - 2);
  return select(is_viscous, share * active, active);
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

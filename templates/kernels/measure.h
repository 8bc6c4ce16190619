#pragma once

// What step control is told of a step's result.

#include "templates/element/medium.h"
#include "templates/kernels/update.h"
#include "templates/law/magnitudes.h"
#include "templates/shocks/mass_scaling.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// Measures the `next` combination as the step's error.
DGCC_INLINE void measure_error(const Block& block, Tile rate) {
  State error{};
  combine_rate(block, rate, [&](int /*node*/, const State& estimate) {
    const State size = magnitudes(estimate, ByVariable{});
    unrolled<components>([&](int c) { error[c] = greater(size[c], error[c]); });
  });
  raise(block.arguments, results.errors, unsquared(error, ByVariable{}));
}

/// Reports the state's sizes, from its first so many nodes, and its limit on the step.
DGCC_INLINE void measure_state(const Block& block, Tile state, int nodes, Tile point_speeds,
                               const ViscosityField& viscosity) {
  const Arguments& arguments = block.arguments;
  State size{};
  for_first<sizes.nodes>(nodes, [&](int node) {
    const State here =
        magnitudes(load_staggered<components>(state + node * components), ByVariable{});
    unrolled<components>([&](int c) { size[c] = greater(here[c], size[c]); });
  });
  raise(arguments, results.sizes, unsquared(size, ByVariable{}));
  for_each<1>([&](int) {
    const FaceSpeeds speeds = face_speeds(point_speeds);
    raise(arguments, results.rate, scaled_radius(block, speeds, viscosity));
    Real fastest = 0;
    unrolled<sizes.faces>([&](int face) { fastest = greater(speeds[face], fastest); });
    raise(arguments, results.speed, fastest);
    Inputs in = uniform_inputs(arguments);
    locate_centre(block, in);
    const Gradient flux = law::flux(in, block.mean_of_corners(state));
    State lengths;
    unrolled<components>([&](int c) {
      Real square = 0;
      unrolled<dim>([&](int axis) { square += flux[c * dim + axis] * flux[c * dim + axis]; });
      lengths[c] = dim == 1 ? flux[c] : sqrt(square);
    });
    raise(arguments, results.flux_sizes,
          unsquared(magnitudes(lengths, ByVariable{}), ByVariable{}));
  });
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

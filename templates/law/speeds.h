#pragma once

#include "generated/law.h"

namespace dgcc::kernels {

/// The numerical flux times a weight, and after it the speed of the fastest wave.
DGCC_INLINE Values<components + 1> riemann(const Inputs& in, const State& inside,
                                           const State& outside, Real weight = 1) {
  Values<components + 1> values = law::unscaled_riemann(in, inside, outside);
  unrolled<components>([&](int c) { values[c] *= weight * law::riemann_factor; });
  return values;
}

DGCC_INLINE Real fastest_along_axes(Inputs in, const State& u) {
  Real fastest = 0;
  unrolled<dim>([&](int axis) {
    in.normal = Vector{};
    in.normal[axis] = 1;
    fastest = maximum(fastest, law::wavespeed(in, u)[0]);
  });
  return fastest;
}

}  // namespace dgcc::kernels

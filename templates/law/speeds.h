#pragma once

#include "generated/law.h"

namespace dgcc::kernels {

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

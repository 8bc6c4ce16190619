#pragma once

// A term of the equation adds its part to the integrand at each point of the volume and of the
// faces. It is a type like `NoTerm`, and is listed in templates/terms/operator.h.

#include "generated/law.h"
#include "templates/element/block.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

struct VolumePoint {
  int number;
  Inputs in;
  State u;
  Gradient gradient;  ///< Only where some term `needs_gradient`.
};

struct VolumeSums {
  Gradient flux;
  State source;
};

struct FacePoint {
  int face;
  int number;  ///< On the face.
  Inputs in;   ///< With the outward normal.
  State inside;
  State outside;
};

struct FaceSums {
  State flux;  ///< Along the normal.
  Real speed;  ///< Of the fastest wave.
};

/// What sums start from. Adding -0 changes nothing, so it leaves no code.
template <int Count>
DGCC_INLINE Values<Count> nothing() {
  Values<Count> values;
  unrolled<Count>([&](int i) { values[i] = -Scalar(0); });
  return values;
}

struct NoTerm {
  static constexpr bool needs_gradient = false;

  DGCC_INLINE void add_volume(const VolumePoint& /*point*/, VolumeSums& /*sums*/) const {}
  DGCC_INLINE void add_face(const FacePoint& /*point*/, FaceSums& /*sums*/) const {}
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// A term of the equation adds its part to the integrand at each point of the volume and of the
// faces. It is a type like `NoTerm`, and is listed in templates/terms/operator.h.

#include "generated/law.h"
#include "templates/element/block.h"
#include "templates/element/medium.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

/// What sums start from. Adding -0 changes nothing, so it leaves no code.
DGCC_INLINE State nothing() {
  State values;
  unrolled<components>([&](int c) { values[c] = -Scalar(0); });
  return values;
}

struct VolumePoint {
  int number;
  Inputs in;
  State u;
  Values<dim * dim> metric;  ///< [reference axis][axis], times the point's weight.
  Gradient gradient;         ///< Only where some term `needs_gradient`.
};

struct VolumeSums {
  Values<dim, State> fluxes;  ///< Along each row of the metric.
  State source = nothing();

  DGCC_INLINE VolumeSums() {
    unrolled<dim>([&](int r) { fluxes[r] = nothing(); });
  }

  DGCC_INLINE void add_flux(const VolumePoint& point, const Gradient& flux) {
    unrolled<dim>([&](int r) {
      Vector row;
      unrolled<dim>([&](int axis) { row[axis] = point.metric[r * dim + axis]; });
      const State part = along(flux, row);
      unrolled<components>([&](int c) { fluxes[r][c] += part[c]; });
    });
  }
};

struct FacePoint {
  int face;
  int number;  ///< On the face.
  Inputs in;   ///< With the outward normal.
  Real weight;
  State inside;
  State outside;

  /// `pair` holds the states inside and outside. It leaves the weight as it is.
  DGCC_INLINE void move_to(const Block& block, int on_face, int point, Tile pair) {
    face = on_face;
    number = point;
    locate(block, checked_face_point(face, number), in);
    look_across(block, face, number, in);
    in.normal = load<dim>(block.frame(face, number));
    inside = load<components>(pair);
    outside = load<components>(pair + components);
  }
};

struct FaceSums {
  State flux = nothing();   ///< Along the normal, times the point's weight.
  Real speed = -Scalar(0);  ///< Of the fastest wave.
};

struct NoTerm {
  static constexpr bool needs_gradient = false;

  DGCC_INLINE void add_volume(const VolumePoint& /*point*/, VolumeSums& /*sums*/) const {}
  DGCC_INLINE void add_face(const FacePoint& /*point*/, FaceSums& /*sums*/) const {}
  /// Before `add_face` for a batch of faces.
  DGCC_INLINE void prepare_faces(int /*first_face*/) const {}
};

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

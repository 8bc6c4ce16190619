#pragma once

#include <span>

#include "runtime/element/element.h"

namespace dgcc::runtime {

/// The share of its rate of change that a mode of this degree keeps under full mass scaling.
double scaled_rate(int degree, int order);

/// The constants that bound an element's time step. Its stiffest modes sit on its faces: where
/// face f damps jumps at rate r(f), the spectral radius is close to
///   strongest_face * (the largest r) + other_faces * (the sum of the others),
/// for each axis of a quad or hex. The form is exact for one face alone and for equal faces.
struct Stability {
  explicit Stability(const Element& element);

  double strongest_face = 0;
  double other_faces = 0;
  double scaling_gain = 0;    ///< The share of the spectral radius that full mass scaling removes.
  double penalty = 0;         ///< The interior penalty is this times nu over the height.
  double viscous_factor = 0;  ///< Viscosity damps jumps at this times the penalty over the height.
};

}  // namespace dgcc::runtime

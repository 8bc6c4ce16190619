#pragma once

// The detectors: each turns a cell's portrait into its share of nu0 = (wave speed) h / N.

#include "generated/element.h"
#include "templates/law/inputs.h"
#include "templates/shared/decay.h"

namespace dgcc::kernels::DGCC_ELEMENT {
namespace {

using Shells = Values<sizes.order + 1>;

/// One sensor in one cell, in units of the sensor's size over the whole domain.
struct Portrait {
  Shells squares;  ///< The squared norm of the modes of each degree.
  Real squared_norm;
  Real jump;         ///< The largest root mean square of the jump across a face.
  Real range;        ///< Over the whole domain.
  Real noise;        ///< What round-off in the state can make of it.
  bool is_positive;  ///< The law keeps it above zero, so even small values are significant.
};

/// A half sine from 0 at -1 to 1 at 1.
DGCC_INLINE Real ramp(Real x) {
  Real value = select(x > 0, Real(1), Real(0));
  const Mask between = fabs(x) < 1;
  if (any_lane(between))
    value = select(between, (1 + sin(x * Scalar(1.5707963267948966))) / 2, value);
  return value;
}

DGCC_INLINE Real decay_exponent(Shells squares) {
  take_skyline<sizes.order>(squares);
  return fitted_exponent<sizes.order>(squares, fit_weights,
                                      [](Real square) { return log(square + tiny * tiny); });
}

DGCC_INLINE Real decay_activation(Portrait cell) {
  add_baseline<sizes.order>(cell.squares, cell.squared_norm, baseline_squares);
  return ramp(2 - decay_exponent(cell.squares));
}

/// Persson and Peraire (2006): the highest degree's share, against 1 / N^4, over a decade each way.
DGCC_INLINE Real persson_activation(const Portrait& cell) {
  const Real share = cell.squares[sizes.order] / (cell.squared_norm + tiny * tiny);
  return ramp(log(share * power(sizes.order, 4) + tiny) / Scalar(2.302585092994046));
}

/// The squared norm of what the polynomial fails to resolve: its highest modes, continued at their
/// own rate of decay, and the jumps at its faces, which are all that the lowest orders can show.
DGCC_INLINE Real unresolved_square(const Portrait& cell) {
  constexpr int order = sizes.order;
  Real top = order >= 2 ? cell.squares[order] : Real(0);
  Real below = cell.squares[1];
  if constexpr (order >= 4) {
    // Degrees go in pairs, as symmetry can cancel every other one.
    top += cell.squares[order - 1];
    below = cell.squares[order - 2] + cell.squares[order - 3];
  }
  return top * lesser(top / (below + tiny), 1) + Scalar(0.07) * cell.jump * cell.jump;
}

/// What a defect is large or small beside: the cell's own norm, but no more than the sensor's whole
/// range, so that a weak jump on a large background counts. The floors keep it from vanishing where
/// the sensor passes through zero or is constant.
DGCC_INLINE Real yardstick(const Portrait& cell) {
  const Real norm = sqrt(cell.squared_norm);
  const Real local = cell.is_positive ? norm : greater(norm, cell.range / 4);
  const Real least = greater(norm, cell.is_positive ? Scalar(0.02) : 1) / 20;
  return greater(lesser(local, cell.range), greater(least, 1000 * cell.noise));
}

DGCC_INLINE Real auto_activation(const Portrait& cell) {
  // Nothing below a share of 0.002, and all above 0.02; a half sine in its logarithm between.
  constexpr Scalar onset = 0.002;
  constexpr Scalar half_width = 1.151292546497023;  // log(0.02 / 0.002) / 2
  // More only smears a shock and shortens the step. A shock should reach the top of the ramp: were
  // its viscosity to vary as it crosses each cell, it would shed sound that no mesh refines away.
  constexpr Scalar strongest = 0.15;
  const Real excess = sqrt(unresolved_square(cell)) / (onset * yardstick(cell));
  if (!any_lane(excess > 1)) return 0;
  return strongest * ramp(log(greater(excess, 1)) / half_width - 1);
}

DGCC_INLINE Real activation(const Portrait& cell) {
  if constexpr (detector == Detector::Auto) return auto_activation(cell);
  const Real value =
      detector == Detector::Decay ? decay_activation(cell) : persson_activation(cell);
  // These two judge a cell against its own norm, so they would take mere round-off for a shock.
  return select(cell.squared_norm > cell.noise * cell.noise, value, Real(0));
}

}  // namespace
}  // namespace dgcc::kernels::DGCC_ELEMENT

#pragma once

// Interval arithmetic, to bound an expression over a whole cell at the cost of one evaluation.
// Rounding is ignored, as the limiter leaves a wide margin. A NaN bound stands for no knowledge.

#include "templates/target/arithmetic.h"

namespace dgcc::kernels {

struct Interval {
  Real low;
  Real high;

  Interval() = default;
  DGCC_INLINE Interval(Real value) : low(value), high(value) {}
  DGCC_INLINE Interval(Real from, Real to) : low(from), high(to) {}
};

DGCC_INLINE Interval operator+(Interval a, Interval b) { return {a.low + b.low, a.high + b.high}; }
DGCC_INLINE Interval operator-(Interval a) { return {-a.high, -a.low}; }
DGCC_INLINE Interval operator-(Interval a, Interval b) { return a + -b; }

DGCC_INLINE Interval operator*(Interval a, Interval b) {
  const Real p = a.low * b.low;
  const Real q = a.low * b.high;
  const Real r = a.high * b.low;
  const Real s = a.high * b.high;
  const Mask unknown = !is_finite(p + s);
  return {nan_where(unknown, lesser(lesser(p, q), lesser(r, s))),
          nan_where(unknown, greater(greater(p, q), greater(r, s)))};
}

DGCC_INLINE Interval operator/(Interval a, Interval b) {
  const Mask may_vanish = !((b.low > 0) | (b.high < 0));
  return a * Interval(nan_where(may_vanish, 1 / b.high), 1 / b.low);
}

DGCC_INLINE Interval maximum(Interval a, Interval b) {
  return {maximum(a.low, b.low), maximum(a.high, b.high)};
}
DGCC_INLINE Interval minimum(Interval a, Interval b) { return -maximum(-a, -b); }
DGCC_INLINE Interval magnitude(Interval a) {
  return {maximum(Real(0), maximum(a.low, -a.high)), maximum(-a.low, a.high)};
}
DGCC_INLINE Interval root(Interval a) { return {sqrt(a.low), sqrt(a.high)}; }
DGCC_INLINE Interval erf_over(Interval a) { return {erf(a.low), erf(a.high)}; }

}  // namespace dgcc::kernels

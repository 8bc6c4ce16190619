#pragma once

// The small linear system of one point's stiff source.

#include "generated/stiff.h"

namespace dgcc::kernels {

using Unknowns = Values<unknowns>;

/// A large system would take too long to compile if its loops were unrolled.
template <class Body>
DGCC_INLINE void for_each_unknown(Body body) {
  if constexpr (unknowns <= 6) {
    unrolled<unknowns>(body);
  } else {
#pragma unroll 1
    for (int i = 0; i < unknowns; ++i) body(i);
  }
}

/// The source at a state, and the matrix I - step * its Jacobian.
class Linearised {
 public:
  Unknowns source;

  DGCC_INLINE Linearised(const Inputs& in, const State& u, const Values<fixed_parts>& fixed,
                         Real step) {
    const auto all = law::stiff_source_and_slopes(in, u, fixed);
    for_each_unknown([&](int i) {
      source[i] = all[i];
      for_each_unknown([&](int j) {
        // A root's slope is infinite at zero, where its value is harmless.
        const Real slope = all[(i + 1) * unknowns + j];
        rows_[i][j] = Scalar(i == j ? 1 : 0) - select(is_finite(slope), step * slope, Real(0));
      });
    });
  }

  /// Gaussian elimination with pivoting, which uses the matrix up. Tells where the determinant is
  /// positive.
  DGCC_INLINE Mask solve(Unknowns& x) {
    Real sign_of_all = 1;
    for_each_unknown([&](int k) {
      for_each_unknown([&](int i) {
        if (i <= k) return;
        const Mask is_larger = fabs(rows_[i][k]) > fabs(rows_[k][k]);
        for_each_unknown([&](int j) {
          if (j >= k) swap_where(is_larger, rows_[i][j], rows_[k][j]);
        });
        swap_where(is_larger, x[i], x[k]);
        sign_of_all = select(is_larger, -sign_of_all, sign_of_all);
      });
      sign_of_all = select(rows_[k][k] < 0, -sign_of_all, sign_of_all);
      rows_[k][k] = 1 / rows_[k][k];
      for_each_unknown([&](int i) {
        if (i <= k) return;
        const Real factor = rows_[i][k] * rows_[k][k];
        for_each_unknown([&](int j) {
          if (j > k) rows_[i][j] -= factor * rows_[k][j];
        });
        x[i] -= factor * x[k];
      });
    });
    for_each_unknown([&](int from_last) {
      const int k = unknowns - 1 - from_last;
      for_each_unknown([&](int j) {
        if (j > k) x[k] -= rows_[k][j] * x[j];
      });
      x[k] *= rows_[k][k];
    });
    return sign_of_all > 0;
  }

 private:
  static DGCC_INLINE void swap_where(Mask mask, Real& a, Real& b) {
    const Real first = a;
    a = select(mask, b, a);
    b = select(mask, first, b);
  }

  Values<unknowns, Unknowns> rows_;
};

}  // namespace dgcc::kernels

#pragma once

#include <complex>
#include <vector>

namespace dgcc::dsl {

struct Spectrum {
  double radius = 0;
  double highest = 0;  ///< The largest real part.
  /// An eigenvalue that round-off cannot have moved so far off the real axis, or else 0.
  std::complex<double> complex_eigenvalue;
  /// How far round-off may have moved an eigenvalue.
  double uncertainty = 0;
};

/// Of a finite square matrix, given row by row. The variables' units do not matter.
Spectrum spectrum_of(const std::vector<double>& matrix, int size);

}  // namespace dgcc::dsl

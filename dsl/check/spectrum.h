#pragma once

#include <array>
#include <complex>
#include <vector>

namespace dgcc::dsl {

struct Spectrum {
  double radius = 0;
  double lowest = 0;  ///< The least real part.
  /// An eigenvalue that round-off cannot have moved so far off the real axis, or else 0.
  std::complex<double> complex_eigenvalue;
  /// How far round-off may have moved an eigenvalue.
  double uncertainty = 0;
};

/// Of a finite square matrix, given row by row. The variables' units do not matter.
Spectrum spectrum_of(const std::vector<double>& matrix, int size);

/// The unit vector n for which n.An is least, for a matrix of up to 3 rows.
std::array<double, 3> least_direction(const std::vector<double>& matrix, int size);

/// Of the waves of the matrix `waves` whose speeds are below `-least_speed`: how many independent
/// mixtures of them `response` gives back unchanged, whatever it adds of the other waves.
int count_repeated_waves(const std::vector<double>& waves, const std::vector<double>& response,
                         int size, double least_speed);

}  // namespace dgcc::dsl

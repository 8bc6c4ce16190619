#pragma once

#include <vector>

namespace dgcc::runtime {

// The tables of templates/shared/decay.h. Entry n is for degree n, and entry 0 is unused.

/// The squares of the decay n^-order, scaled to sum to 1.
std::vector<double> baseline_squares(int order);

/// The least-squares exponent is these weights' dot product with the logarithms of the squares.
/// One mode fits nothing, so at order 1 the exponent is 0.
std::vector<double> fit_weights(int order);

}  // namespace dgcc::runtime

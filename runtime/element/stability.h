#pragma once

#include <span>

#include "runtime/element/element.h"

namespace dgcc::runtime {

/// The advective operator's spectral radius is at most about this times the largest of a face's
/// wave speed over its height; on quads and hexes, summed over the axes.
double advective_constant(const Element& element);

/// The interior penalty is this times nu over the height.
double penalty_constant(const Element& element);

/// The viscous operator's spectral radius for nu = 1, from each face's values.
double viscous_radius(const Element& element, std::span<const double> inverse_heights,
                      std::span<const double> penalties);

}  // namespace dgcc::runtime

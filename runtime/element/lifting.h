#pragma once

#include <vector>

#include "runtime/element/operators.h"

namespace dgcc::runtime {

/// The matrices that templates/diffusion/lifting_simplex.h or lifting_tensor.h apply. Jumps are
/// lifted, and fluxes projected, to the degree of a gradient: one more would only shorten the step.
std::vector<NamedMatrix> diffusion_operators(const Element& element);

}  // namespace dgcc::runtime

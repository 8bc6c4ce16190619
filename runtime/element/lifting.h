#pragma once

#include <vector>

#include "runtime/element/operators.h"

namespace dgcc::runtime {

/// The matrices that templates/diffusion/lifting_simplex.h or lifting_tensor.h apply.
std::vector<NamedMatrix> diffusion_operators(const Element& element);

}  // namespace dgcc::runtime

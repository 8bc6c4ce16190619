#pragma once

// The fluxes as the kernels' innermost loops evaluate them. Both change the rounding, like any
// reordering of a sum, and add to the law's graph.

#include <vector>

#include "dsl/law.h"

namespace dgcc::codegen {

/// The flux along the gradient of each reference coordinate, as [coordinate][component]. Those
/// gradients are read as the first dim * dim entries of `Input::Gradient`.
std::vector<dsl::NodeId> reference_fluxes(dsl::Law& law);

struct FactoredFlux {
  double factor = 1;  ///< Of every component. The kernels join it to a weight of their own.
  std::vector<dsl::NodeId> roots;  ///< The components without it, and then the wave speed.
};

/// The numerical flux, with its sums as chains of multiply-adds.
FactoredFlux factored_riemann(dsl::Law& law);

}  // namespace dgcc::codegen

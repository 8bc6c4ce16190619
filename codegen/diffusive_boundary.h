#pragma once

#include "dsl/law.h"
#include "dsl/passes/entrywise.h"

namespace dgcc::codegen {

/// What a boundary's outside state means for diffusion.
struct DiffusiveBoundary {
  /// [component], from State: the nearest state that the condition leaves as it is.
  dsl::Nodes held;
  /// [component]: the part of a flux into the domain, which is Mean, that the held values let
  /// through, or else the given flux. Then the speed at which a given flux acts on the state.
  dsl::Nodes passed;
};

/// It adds to the law's graph.
DiffusiveBoundary diffusive_boundary(dsl::Law& law, const dsl::Boundary& boundary);

}  // namespace dgcc::codegen

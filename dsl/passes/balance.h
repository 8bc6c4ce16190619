#pragma once

// Keeps a state at rest exactly. Its own terms, whose sum is zero, are taken from the law's at
// every point, so the error of the quadrature goes with them.

#include "dsl/law.h"

namespace dgcc::dsl {

/// For `law.equilibrium`.
void balance_equilibrium(Law& law);

/// Its part for the diffusion, and for the diffusive fluxes through boundaries. May throw
/// NoDerivative.
void balance_diffusion(Law& law);

/// For `law.floor`, with each cell's own level. templates/terms/shore.h describes the cells that
/// their level does not cover.
void balance_floor(Law& law);

}  // namespace dgcc::dsl

#pragma once

// What the kernels need of a law's diffusion, derived from its carriers and their flux. All these
// add to the law's graph. On a face they read State, Outside and Normal.

#include "dsl/law.h"
#include "dsl/passes/entrywise.h"

namespace dgcc::codegen {

/// The law with the state's components as carriers, in place of those that read nothing else. Taken
/// at the nodes, a velocity would be aliased, which trebles a density's error at even orders.
dsl::Law by_chain_rule(dsl::Law law);

/// [reference axis][row]: these components' flux along the rows of a metric, which is Gradient.
dsl::Nodes diffusive_fluxes(dsl::Law& law, const std::vector<int>& components);

/// A bound on the eigenvalues of the diffusion along Normal.
dsl::NodeId diffusivity(dsl::Law& law);

/// The least diffusivity along Normal that any wave of the flow feels; constant 0 if some feels
/// none.
dsl::NodeId damping(dsl::Law& law);

/// [component]: the inside's share in a face's flux. It is a half, but where materials differ the
/// flux follows the poorer conductor, and the carriers' value the better one (Ern, Stephansen and
/// Zunino, 2009). So neither is made stiff by the other.
dsl::Nodes own_shares(dsl::Law& law);
/// [carrier]: from the inside's value to the face's.
dsl::Nodes carrier_jumps(dsl::Law& law);
/// [component]: the flux along Normal if the carriers' jumps were slopes along it.
dsl::Nodes flux_of_jump(dsl::Law& law);

}  // namespace dgcc::codegen

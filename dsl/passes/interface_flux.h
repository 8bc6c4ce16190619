#pragma once

#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

/// The flux through a face at which coefficients jump, as WeakForm::interface has it. The state may
/// have to jump there too, so only what breaks the balance across the face is dissipated. That is
/// split into waves which run into each side, by that side's own wave matrix. For a law with one
/// speed each way, such as sound, this solves the linearised Riemann problem exactly.
///
/// Its share is 0 where a wave turns round at the face, as there is no such split then.
std::vector<NodeId> interface_flux(Law& law);

}  // namespace dgcc::dsl

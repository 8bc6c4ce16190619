#pragma once

#include "runtime/solver/adapting/transfer.h"

namespace dgcc::runtime {

struct SolverState;

/// Collective. Fills in the `water` of a cargo that has the solver's leaves and state.
void find_water(const SolverState& solver, CellTransfer& transfer, Cargo& cargo);

}  // namespace dgcc::runtime

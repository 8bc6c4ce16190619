// For programs that use MPI themselves. They link their own MPI, which must be the one that dgcc
// was built with.
#pragma once

#include <mpi.h>

#include "dgcc/dgcc.h"

namespace dgcc {

/// For `Options::ranks`. Collective. The result, and every Solver that is given it, must be gone
/// before `MPI_Finalize`.
inline Ranks ranks_of(MPI_Comm communicator) {
  return Ranks::from_mpi_handle(MPI_Comm_c2f(communicator));
}

}  // namespace dgcc

#pragma once

#include <memory>

#include "runtime/parallel/job.h"

namespace dgcc::runtime {

/// What the MPI module exports, as `dgcc_mpi_module`.
struct MpiModule {
  /// Starts MPI, unless the program has done so.
  std::unique_ptr<Job> (*join_job)();
  /// `handle` is what `MPI_Comm_c2f` gives.
  std::shared_ptr<Communicator> (*adopt)(int handle);
};

}  // namespace dgcc::runtime

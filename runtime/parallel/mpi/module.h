#pragma once

#include <memory>

#include "runtime/parallel/job.h"

namespace dgcc::runtime {

/// What the MPI module exports, as `dgcc_mpi_module`. `usable_cores` are those that this process
/// would take if it were alone.
struct MpiModule {
  /// Starts MPI, unless the program has done so.
  std::unique_ptr<Job> (*join_job)(int usable_cores);
  /// `handle` is what `MPI_Comm_c2f` gives.
  std::shared_ptr<Communicator> (*adopt)(int handle, int usable_cores);
};

}  // namespace dgcc::runtime

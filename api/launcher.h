#pragma once

#include <memory>

#include "runtime/parallel/job.h"

namespace dgcc::api {

/// For a program's `main`, once, before it starts threads or sets signal handlers. Under mpiexec or
/// srun with several ranks, it loads the MPI library and joins them; otherwise, or with
/// `$DGCC_ALONE`, it loads nothing. Where MPI cannot be had, rank 0 says why and the process ends
/// with status 4.
std::unique_ptr<runtime::Job> join_job();

/// Collective. The ranks of a caller's own communicator, given as `MPI_Comm_c2f` numbers it.
/// BackendError in a build without MPI.
std::shared_ptr<runtime::Communicator> mpi_communicator(int handle);

}  // namespace dgcc::api

#include "api/launcher.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "dgcc/error.h"
#include "runtime/device/host.h"
#include "runtime/parallel/mpi/module.h"
#include "support/text.h"

namespace dgcc::api {
namespace {

constexpr int backend_unavailable = 4;

/// What a launcher tells the processes that it starts.
struct Launch {
  long long rank = 0;
  long long size = 1;  ///< 0 if it does not say.
};

std::optional<long long> number_in(const char* variable) {
  return parse_integer(runtime::environment(variable));
}

Launch find_launch() {
  if (runtime::is_switched_on("DGCC_ALONE")) return {};
  // Slurm's comes after those of the launchers that run inside it. It is the step's count, as a
  // batch script, which is one process, is given SLURM_NTASKS too.
  constexpr std::array<std::array<const char*, 2>, 4> launchers{
      {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
       {"PMI_RANK", "PMI_SIZE"},
       {"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"},
       {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}};
  for (const auto& [rank, size] : launchers) {
    if (const auto count = number_in(size)) return {number_in(rank).value_or(0), *count};
  }
  if (const auto rank = number_in("PMIX_RANK")) return {*rank, 0};
  return {};
}

const runtime::MpiModule& mpi_module() {
#ifdef DGCC_MPI_MODULE
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&find_launch), &library);
  const auto beside = std::filesystem::path(library.dli_fname).parent_path() / DGCC_MPI_MODULE;
  std::error_code ignored;
  const char* path = std::filesystem::exists(beside, ignored) ? beside.c_str() : DGCC_MPI_MODULE;
  // Global, because MPI's own plug-ins look for its symbols.
  void* module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
  void* entry = module ? dlsym(module, "dgcc_mpi_module") : nullptr;
  if (entry) return *reinterpret_cast<const runtime::MpiModule* (*)()>(entry)();
  throw BackendError(
      fmt::format("cannot load dgcc's MPI module ({}); install it with its MPI, or "
                  "run dgcc without a launcher, or pass --alone",
                  dlerror()));
#else
  throw BackendError(
      "this dgcc was built without MPI; install MPI and build again, or run dgcc "
      "without a launcher, or pass --alone");
#endif
}

/// Each process would otherwise solve the whole problem, into the same folder.
[[noreturn]] void end_all(const Launch& launch, const BackendError& error) {
  if (launch.rank == 0) {
    runtime::Job().finish(backend_unavailable, error.what());
  } else {
    // The launcher ends all ranks when one fails, so rank 0 is given time to speak.
    std::this_thread::sleep_for(std::chrono::seconds(2));
  }
  std::_Exit(backend_unavailable);
}

}  // namespace

std::unique_ptr<runtime::Job> join_job() {
  const Launch launch = find_launch();
  if (launch.size == 1) return std::make_unique<runtime::Job>();
  try {
    std::unique_ptr<runtime::Job> job = mpi_module().join_job();
    const int size = job->communicator()->size();
    if (size == 1 && (launch.size > 1 || launch.rank > 0)) {
      throw BackendError(
          "the launcher started several ranks, but MPI sees each alone; use the "
          "mpiexec of the MPI that dgcc was built with, or 'srun --mpi=pmix'; for a solve on each, "
          "pass --alone");
    }
    return job;
  } catch (const BackendError& error) {
    end_all(launch, error);
  }
}

std::shared_ptr<runtime::Communicator> mpi_communicator(int handle) {
  return mpi_module().adopt(handle);
}

}  // namespace dgcc::api

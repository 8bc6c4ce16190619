#include <new>

#include "api/launcher.h"
#include "api/library/internals.h"

namespace dgcc {
namespace {

int exit_status(const Error& error) {
  if (dynamic_cast<const UsageError*>(&error) != nullptr) return 2;
  if (dynamic_cast<const SolutionError*>(&error) != nullptr) return 3;
  if (dynamic_cast<const BackendError*>(&error) != nullptr) return 4;
  return 1;
}

int run_job(runtime::Job& job, const std::function<int(const Ranks&)>& body) {
  int status = 1;
  std::string message;
  try {
    status = body(Internals::ranks(job.communicator()));
  } catch (const Error& error) {
    status = exit_status(error);
    message = error.what();
  } catch (const std::bad_alloc&) {
    message = "error: out of memory; use a coarser mesh, a lower order or more nodes";
  } catch (const std::exception& error) {
    message = std::string("error: ") + error.what();
  }
  return job.finish(status, message);
}

}  // namespace

struct Ranks::Data {
  std::shared_ptr<runtime::Communicator> communicator;
};

std::shared_ptr<runtime::Communicator> Internals::communicator(const Ranks& ranks) {
  return ranks.data_ ? ranks.data_->communicator : std::make_shared<runtime::Communicator>();
}

Ranks Internals::ranks(std::shared_ptr<runtime::Communicator> communicator) {
  Ranks result;
  if (communicator)
    result.data_ = std::make_shared<Ranks::Data>(Ranks::Data{std::move(communicator)});
  return result;
}

Ranks Ranks::from_mpi_handle(int handle) { return Internals::ranks(api::mpi_communicator(handle)); }

int Ranks::rank() const { return data_ ? data_->communicator->rank() : 0; }

int Ranks::size() const { return data_ ? data_->communicator->size() : 1; }

int run_main(const std::function<int(const Ranks&)>& body) {
  return run_job(*api::join_job(), body);
}

int run_main_alone(const std::function<int(const Ranks&)>& body) {
  runtime::Job job;
  return run_job(job, body);
}

}  // namespace dgcc

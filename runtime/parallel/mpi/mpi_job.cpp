// How a job ends. Every rank enters `finish`, where they agree on who reports. A rank that fails
// alone would wait there for ever, while the others wait for its data; so it raises an alarm,
// which they look for in their waits, and they then enter `finish` from where they are.
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "runtime/parallel/mpi/module.h"
#include "runtime/parallel/mpi/mpi_communicator.h"

namespace dgcc::runtime {
namespace {

// In seconds.
constexpr double alarm_delay = 0.25;  // Most failures are on all ranks at once, and need no alarm.
constexpr double patience = 0.5;      // For a wait that can still end, although a rank has failed.
constexpr double last_resort = 60;    // For ranks that are stuck outside MPI.

class MpiJob final : public Job {
 public:
  MpiJob() {
    int started = 0;
    MPI_Initialized(&started);
    owns_mpi_ = !started;
    int level = 0;
    if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_dup(MPI_COMM_WORLD, &control_);
    ranks_ = std::make_shared<MpiCommunicator>(MPI_COMM_WORLD, [this](double waited) {
      if (waited > patience && alarm_raised()) agree(0, "", true);
    });
  }

  /// Without a call of `finish`, the program has gone well.
  ~MpiJob() override {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (!finished_ && !finalized) agree(0, "", false);
  }

  std::shared_ptr<Communicator> communicator() override { return ranks_; }

  int finish(int status, const std::string& message) override {
    return agree(status, message, false);
  }

 private:
  int agree(int status, const std::string& message, bool interrupted) {
    finished_ = true;
    // The lowest rank with a message decides, or else the lowest status that is not 0.
    const int order = !message.empty() ? ranks_->rank() : ranks_->size() + (status == 0);
    struct {
      int order;
      int status;
    } first{order, status};

    bool alarmed = false;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_2INT, MPI_MINLOC, control_, &request);
    wait_for({&request, 1}, [&](double waited) {
      if (status == 0) return;
      if (waited > alarm_delay && !std::exchange(alarmed, true)) raise_alarm();
      if (waited > last_resort) abort(status, message);
    });
    if (first.order == ranks_->rank()) report(message);

    // Also keeps the launcher from ending the rank that reports before it has done so.
    std::fflush(nullptr);
    int pending = interrupted || alarmed;
    MPI_Allreduce(MPI_IN_PLACE, &pending, 1, MPI_INT, MPI_MAX, control_);
    // MPI cannot be finalised with messages under way.
    if (pending && (owns_mpi_ || interrupted)) std::_Exit(first.status);
    if (owns_mpi_) MPI_Finalize();
    return first.status;
  }

  void raise_alarm() const {
    for (int rank = 0; rank < ranks_->size(); ++rank) {
      if (rank == ranks_->rank()) continue;
      MPI_Request request = MPI_REQUEST_NULL;
      MPI_Isend(nullptr, 0, MPI_BYTE, rank, 0, control_, &request);
      MPI_Request_free(&request);
    }
  }

  bool alarm_raised(int by = MPI_ANY_SOURCE) const {
    int raised = 0;
    MPI_Iprobe(by, 0, control_, &raised, MPI_STATUS_IGNORE);
    return raised;
  }

  /// Leaves the report to a lower rank that has failed too.
  void abort(int status, const std::string& message) const {
    for (int rank = 0; rank < ranks_->rank(); ++rank) {
      if (alarm_raised(rank)) return;
    }
    report(message);
    MPI_Abort(control_, status);
  }

  bool owns_mpi_ = false;
  bool finished_ = false;
  MPI_Comm control_ = MPI_COMM_NULL;
  std::shared_ptr<MpiCommunicator> ranks_;
};

}  // namespace

extern "C" [[gnu::visibility("default")]] const MpiModule* dgcc_mpi_module() {
  static const MpiModule module{
      .join_job = []() -> std::unique_ptr<Job> { return std::make_unique<MpiJob>(); },
      .adopt = [](int handle) -> std::shared_ptr<Communicator> {
        return std::make_shared<MpiCommunicator>(MPI_Comm_f2c(handle), nullptr);
      }};
  return &module;
}

}  // namespace dgcc::runtime

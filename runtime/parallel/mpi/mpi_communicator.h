#pragma once

#include <mpi.h>

#include <functional>
#include <span>
#include <vector>

#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// Waits for requests. A wait that drags on leaves the core to others, and calls `watch` with the
/// seconds so far.
void wait_for(std::span<MPI_Request> requests, const std::function<void(double)>& watch);

/// Works on a duplicate of a communicator, so that its messages never meet the caller's.
class MpiCommunicator final : public Communicator {
 public:
  /// Collective. No call blocks inside MPI, so `watch` can end a wait for a rank that has failed.
  MpiCommunicator(MPI_Comm ranks, std::function<void(double)> watch);
  MpiCommunicator(const MpiCommunicator&) = delete;
  MpiCommunicator& operator=(const MpiCommunicator&) = delete;
  ~MpiCommunicator() override;

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  std::vector<int> node_ranks() const override { return node_ranks_; }

  void maximum(std::span<double> values) override;
  std::vector<std::vector<std::byte>> all_gather(std::span<const std::byte> bytes) override;
  void start_exchange(std::span<const Transfer> transfers) override;
  void finish_exchange() override;

 private:
  void wait(MPI_Request& request) const { wait_for({&request, 1}, watch_); }

  MPI_Comm ranks_ = MPI_COMM_NULL;
  std::function<void(double)> watch_;
  int rank_ = 0;
  int size_ = 1;
  std::vector<int> node_ranks_;
  std::vector<MPI_Request> exchange_;
};

}  // namespace dgcc::runtime

#include "runtime/parallel/mpi/mpi_communicator.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <numeric>
#include <thread>

namespace dgcc::runtime {
namespace {

/// MPI counts in `int`, so longer data goes in pieces.
constexpr std::size_t longest_message = 1 << 30;
constexpr double spinning_seconds = 300e-6;

template <typename Byte, typename Post>
void post_pieces(std::span<Byte> bytes, std::vector<MPI_Request>& requests, Post post) {
  for (std::size_t at = 0; at < bytes.size(); at += longest_message) {
    const auto size = static_cast<int>(std::min(longest_message, bytes.size() - at));
    post(bytes.data() + at, size, &requests.emplace_back());
  }
}

}  // namespace

void wait_for(std::span<MPI_Request> requests, const std::function<void(double)>& watch) {
  const double start = MPI_Wtime();
  for (int done = 0;;) {
    MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
    if (done) return;
    const double waited = MPI_Wtime() - start;
    if (waited < spinning_seconds) continue;
    if (watch) watch(waited);
    // On a busy machine, a yield would give away a whole time slice; a sleeper is woken at once.
    std::this_thread::sleep_for(std::chrono::microseconds(20));
  }
}

MpiCommunicator::MpiCommunicator(MPI_Comm ranks, std::function<void(double)> watch)
    : watch_(std::move(watch)) {
  MPI_Comm_dup(ranks, &ranks_);
  MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(ranks_, &rank_);
  MPI_Comm_size(ranks_, &size_);

  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &node);
  int on_node = 0;
  MPI_Comm_size(node, &on_node);
  node_ranks_.resize(on_node);
  MPI_Allgather(&rank_, 1, MPI_INT, node_ranks_.data(), 1, MPI_INT, node);
  MPI_Comm_free(&node);
}

MpiCommunicator::~MpiCommunicator() {
  int finalized = 0;
  MPI_Finalized(&finalized);
  if (!finalized) MPI_Comm_free(&ranks_);
}

void MpiCommunicator::maximum(std::span<double> values) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                 ranks_, &request);
  wait(request);
}

std::vector<std::vector<std::byte>> MpiCommunicator::all_gather(std::span<const std::byte> bytes) {
  std::vector<std::uint64_t> sizes(size_);
  sizes[rank_] = bytes.size();
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, sizes.data(), 1, MPI_UINT64_T, ranks_,
                 &request);
  wait(request);

  // In rounds, each of which takes a piece from every rank.
  std::vector<std::vector<std::byte>> gathered(size_);
  const std::size_t piece = longest_message / size_;
  std::vector<int> counts(size_);
  std::vector<int> starts(size_ + 1);
  for (std::size_t at = 0; at < std::ranges::max(sizes); at += piece) {
    for (int rank = 0; rank < size_; ++rank) {
      counts[rank] = sizes[rank] > at ? static_cast<int>(std::min(piece, sizes[rank] - at)) : 0;
    }
    std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
    std::vector<std::byte> all(starts.back());
    MPI_Iallgatherv(bytes.data() + std::min(at, bytes.size()), counts[rank_], MPI_BYTE, all.data(),
                    counts.data(), starts.data(), MPI_BYTE, ranks_, &request);
    wait(request);
    for (int rank = 0; rank < size_; ++rank) {
      gathered[rank].insert(gathered[rank].end(), all.begin() + starts[rank],
                            all.begin() + starts[rank + 1]);
    }
  }
  return gathered;
}

void MpiCommunicator::start_exchange(std::span<const Transfer> transfers) {
  for (const Transfer& transfer : transfers) {
    post_pieces(transfer.receive, exchange_, [&](std::byte* data, int size, MPI_Request* request) {
      MPI_Irecv(data, size, MPI_BYTE, transfer.rank, 0, ranks_, request);
    });
  }
  for (const Transfer& transfer : transfers) {
    post_pieces(transfer.send, exchange_,
                [&](const std::byte* data, int size, MPI_Request* request) {
                  MPI_Isend(data, size, MPI_BYTE, transfer.rank, 0, ranks_, request);
                });
  }
}

void MpiCommunicator::finish_exchange() {
  wait_for(exchange_, watch_);
  exchange_.clear();
}

}  // namespace dgcc::runtime

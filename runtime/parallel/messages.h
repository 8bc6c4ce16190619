#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// Collective. Every rank's value, in their order.
template <class T>
std::vector<T> gather_each(Communicator& communicator, const T& own) {
  std::vector<T> all;
  for (const auto& bytes : communicator.all_gather(std::as_bytes(std::span(&own, 1))))
    std::memcpy(&all.emplace_back(), bytes.data(), sizeof own);
  return all;
}

/// Collective.
inline bool on_any_rank(Communicator& communicator, bool holds) {
  double value = holds ? 1 : 0;
  communicator.maximum({&value, 1});
  return value > 0;
}

/// Collective. Sends each rank its list, and gives the lists that they have sent to this one.
template <class T>
std::vector<std::vector<T>> trade_lists(Communicator& communicator,
                                        std::vector<std::vector<T>> lists) {
  const int own = communicator.rank();
  std::vector<std::size_t> sizes;
  for (const std::vector<T>& list : lists) sizes.push_back(list.size());
  const auto all_sizes = communicator.all_gather(std::as_bytes(std::span(sizes)));
  std::vector<std::vector<T>> received(lists.size());
  std::vector<Transfer> transfers;
  for (int rank = 0; rank < communicator.size(); ++rank) {
    std::size_t size = 0;
    std::memcpy(&size, &all_sizes[rank][own * sizeof size], sizeof size);
    if (rank == own || size + sizes[rank] == 0) continue;
    received[rank].resize(size);
    transfers.push_back({rank, std::as_bytes(std::span(lists[rank])),
                         std::as_writable_bytes(std::span(received[rank]))});
  }
  communicator.start_exchange(transfers);
  communicator.finish_exchange();
  received[own] = std::move(lists[own]);
  return received;
}

}  // namespace dgcc::runtime

#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace dgcc::runtime {

/// The bytes that go to, and come from, one other rank.
struct Transfer {
  int rank = 0;
  std::span<const std::byte> send;
  std::span<std::byte> receive;
};

/// The ranks that share a solve. All of them make the same calls in the same order.
/// This class is the group of one; MPI's overrides it.
class Communicator {
 public:
  virtual ~Communicator() = default;

  virtual int rank() const { return 0; }
  virtual int size() const { return 1; }
  /// The ranks on this node, rising.
  virtual std::vector<int> node_ranks() const { return {0}; }
  /// This rank's number among those.
  int local_rank() const {
    const std::vector<int> ranks = node_ranks();
    return static_cast<int>(std::ranges::find(ranks, rank()) - ranks.begin());
  }

  /// Replaces each entry by its largest value on any rank. No entry is NaN.
  virtual void maximum(std::span<double> /*values*/) {}
  /// Every rank's bytes, in rank order, on every rank.
  virtual std::vector<std::vector<std::byte>> all_gather(std::span<const std::byte> bytes) {
    return {{bytes.begin(), bytes.end()}};
  }

  /// Starts the transfers without blocking. One exchange is under way at a time.
  virtual void start_exchange(std::span<const Transfer> /*transfers*/) {}
  virtual void finish_exchange() {}
};

}  // namespace dgcc::runtime

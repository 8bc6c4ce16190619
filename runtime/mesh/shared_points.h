#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>

#include "runtime/mesh/lattice.h"

namespace dgcc::runtime {

/// Gives new points on edges and faces one number, whichever cell asks. Such a point is known by
/// its weights on the corners around it, so no coordinates are compared.
class SharedPoints {
 public:
  /// The number of the point with these weights on these corners, -1 until the caller sets it.
  /// At most four weights are not zero.
  std::int32_t& at(std::span<const std::int32_t> corners, const CornerWeights& weights);

  /// Whether a point lies in a cell's boundary, where others may share it.
  static bool can_share(Shape shape, const CornerWeights& weights);

 private:
  using Key = std::array<std::uint64_t, 4>;
  struct Hash {
    std::size_t operator()(const Key& key) const noexcept;
  };

  std::unordered_map<Key, std::int32_t, Hash> numbers_;
};

}  // namespace dgcc::runtime

#include "runtime/mesh/shared_points.h"

#include <algorithm>
#include <numeric>

namespace dgcc::runtime {

std::int32_t& SharedPoints::at(std::span<const std::int32_t> corners,
                               const CornerWeights& weights) {
  // In lowest terms, a point has the same weights in lattices of any shape and order.
  std::int64_t divisor = 0;
  for (const std::int64_t weight : weights) divisor = std::gcd(divisor, weight);

  Key key{};
  int used = 0;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    if (weights[k] == 0) continue;
    key.at(used++) = static_cast<std::uint64_t>(corners[k]) << 32 | weights[k] / divisor;
  }
  std::ranges::sort(key);
  return numbers_.try_emplace(key, -1).first->second;
}

bool SharedPoints::can_share(Shape shape, const CornerWeights& weights) {
  return std::find(weights.begin(), weights.begin() + corner_count(shape), 0) !=
         weights.begin() + corner_count(shape);
}

std::size_t SharedPoints::Hash::operator()(const Key& key) const noexcept {
  std::uint64_t hash = 0;
  for (const std::uint64_t part : key) hash = (hash ^ hash >> 29 ^ part) * 0x9E3779B97F4A7C15;
  return hash;
}

}  // namespace dgcc::runtime

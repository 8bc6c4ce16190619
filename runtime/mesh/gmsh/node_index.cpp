#include "runtime/mesh/gmsh/node_index.h"

#include <fmt/core.h>

#include <algorithm>

namespace dgcc::runtime::gmsh {

NodeIndex::NodeIndex(const std::vector<std::int64_t>& tags, const Place& place) {
  if (tags.empty()) return;
  const auto refuse = [&](std::int64_t tag) {
    throw InputError(place,
                     fmt::format("node {} is listed twice; each needs a tag of its own", tag));
  };
  const auto [lowest, highest] = std::ranges::minmax(tags);
  lowest_ = lowest;
  if (highest - lowest < 8 * std::ssize(tags)) {
    table_.assign(highest - lowest + 1, -1);
    for (std::int32_t node = 0; node < std::ssize(tags); ++node) {
      if (std::exchange(table_[tags[node] - lowest], node) >= 0) refuse(tags[node]);
    }
    return;
  }
  for (const std::int64_t tag : tags) sorted_.emplace_back(tag, sorted_.size());
  std::ranges::sort(sorted_);
  for (std::size_t i = 1; i < sorted_.size(); ++i) {
    if (sorted_[i].first == sorted_[i - 1].first) refuse(sorted_[i].first);
  }
}

std::int32_t NodeIndex::find(std::int64_t tag) const {
  if (tag < lowest_) return -1;
  if (!table_.empty()) return tag - lowest_ < std::ssize(table_) ? table_[tag - lowest_] : -1;
  const auto found = std::ranges::lower_bound(sorted_, std::pair{tag, 0});
  return found != sorted_.end() && found->first == tag ? found->second : -1;
}

}  // namespace dgcc::runtime::gmsh

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "dgcc/error.h"

namespace dgcc::runtime::gmsh {

/// Finds a node by its tag: in a table where the tags are dense, and by search where they are not.
class NodeIndex {
 public:
  /// No tag is negative. Refuses one that comes twice.
  NodeIndex(const std::vector<std::int64_t>& tags, const Place& place);

  /// The node's position in `tags`, or -1.
  std::int32_t find(std::int64_t tag) const;

 private:
  std::int64_t lowest_ = 0;
  std::vector<std::int32_t> table_;
  std::vector<std::pair<std::int64_t, std::int32_t>> sorted_;
};

}  // namespace dgcc::runtime::gmsh

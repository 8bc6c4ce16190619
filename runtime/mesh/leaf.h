#pragma once

#include <compare>
#include <cstdint>

namespace dgcc::runtime {

constexpr int deepest_level = 20;

/// A cell that halving a coarse one so many times gives. They sort as a walk through the trees
/// meets them.
struct Leaf {
  std::int32_t root = 0;
  std::int32_t level = 0;
  std::uint64_t path = 0;  ///< Three bits for the child at each level, the first level's highest.

  static constexpr int shift(int at_level) { return 3 * (deepest_level - at_level); }

  /// Which child its ancestor at that level is.
  int turn(int at_level) const { return static_cast<int>(path >> shift(at_level) & 7); }
  Leaf child(int number) const {
    return {root, level + 1, path | std::uint64_t(number) << shift(level + 1)};
  }
  Leaf parent() const { return {root, level - 1, path & ~(std::uint64_t{7} << shift(level))}; }
  /// No cell inside it sorts before the first of these, or after the second.
  Leaf first_inside() const { return {root, 0, path}; }
  Leaf last_inside() const {
    return {root, deepest_level, path | ((std::uint64_t{1} << shift(level)) - 1)};
  }

  bool operator==(const Leaf&) const = default;
  std::strong_ordering operator<=>(const Leaf& other) const {
    if (root != other.root) return root <=> other.root;
    return path != other.path ? path <=> other.path : level <=> other.level;
  }
};

}  // namespace dgcc::runtime

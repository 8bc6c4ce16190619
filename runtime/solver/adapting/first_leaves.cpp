#include "runtime/solver/adapting/first_leaves.h"

namespace dgcc::runtime {
namespace {

std::pair<std::int64_t, std::int64_t> share_of(std::int64_t count, const Communicator& ranks) {
  return {count * ranks.rank() / ranks.size(), count * (ranks.rank() + 1) / ranks.size()};
}

}  // namespace

std::vector<Leaf> uniform_leaves(const SolverParts& parts) {
  const int dim = parts.coarse_mesh->dim;
  const int level = parts.law.adapting.least;
  const auto [first, last] =
      share_of(std::ssize(parts.coarse_mesh->cells) << dim * level, *parts.communicator);
  std::vector<Leaf> leaves;
  for (std::int64_t number = first; number < last; ++number) {
    Leaf leaf{static_cast<std::int32_t>(number >> dim * level)};
    while (leaf.level < level)
      leaf =
          leaf.child(static_cast<int>(number >> dim * (level - leaf.level - 1) & ((1 << dim) - 1)));
    leaves.push_back(leaf);
  }
  return leaves;
}

std::optional<std::vector<Leaf>> leaves_with(const SolverParts& parts,
                                             std::span<const std::uint8_t> levels) {
  const auto [first, last] = share_of(std::ssize(levels), *parts.communicator);
  const int children = 1 << parts.coarse_mesh->dim;
  std::vector<Leaf> own;
  Leaf next;
  for (std::int64_t number = 0; number < std::ssize(levels); ++number) {
    const int level = levels[number];
    const bool is_in_bounds = level >= parts.law.adapting.least && level <= parts.law.adapting.most;
    if (!is_in_bounds || level < next.level) return std::nullopt;
    while (next.level < level) next = next.child(0);
    if (number >= first && number < last) own.push_back(next);
    while (next.level > 0 && next.turn(next.level) + 1 == children) next = next.parent();
    next = next.level == 0 ? Leaf{next.root + 1} : next.parent().child(next.turn(next.level) + 1);
  }
  if (next != Leaf{static_cast<std::int32_t>(parts.coarse_mesh->cells.size())}) return std::nullopt;
  return own;
}

}  // namespace dgcc::runtime

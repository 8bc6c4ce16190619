#include "runtime/solver/adapting/cargo.h"

#include <numeric>
#include <utility>

#include "runtime/parallel/messages.h"
#include "templates/shared/tallies.h"

namespace dgcc::runtime {
namespace {

/// A family's cost lies on its last member, so that no share begins inside it.
std::int64_t cost_of(const SolverParts& parts, const Cargo::Item& item) {
  const Cell& cell = parts.coarse_mesh->cells[item.leaf.root];
  const kernels::Sizes& sizes = parts.plan.elements[parts.plan.index_of(cell)].sizes;
  const int children = child_count(cell.shape);
  const std::int64_t cost = ((sizes.affine ? 2 : 3) + (item.is_viscous ? 2 : 0)) *
                            (sizes.points + sizes.surface_points());
  if (item.target < item.leaf.level)
    return item.leaf.turn(item.leaf.level) + 1 == children ? cost : 0;
  return item.target > item.leaf.level ? children * cost : cost;
}

/// `ends` tell where each rank's values end.
template <class T>
void pass_on(Communicator& communicator, std::vector<T>& values,
             const std::vector<std::size_t>& ends, std::size_t width) {
  std::vector<std::vector<T>> lists;
  auto first = values.begin();
  for (const std::size_t end : ends) {
    const auto last =
        values.begin() + static_cast<std::ptrdiff_t>(values.empty() ? 0 : end * width);
    lists.emplace_back(std::exchange(first, last), last);
  }
  values.clear();
  for (const std::vector<T>& list : trade_lists(communicator, std::move(lists)))
    values.insert(values.end(), list.begin(), list.end());
}

}  // namespace

std::vector<Leaf> leaves_of(std::span<const Cargo::Item> items) {
  std::vector<Leaf> leaves;
  for (const Cargo::Item& item : items) leaves.push_back(item.leaf);
  return leaves;
}

std::size_t nodes_of(const SolverParts& parts, const Leaf& leaf) {
  return parts.plan.elements[parts.plan.index_of(parts.coarse_mesh->cells[leaf.root])].sizes.nodes;
}

void share_out(const SolverParts& parts, Cargo& cargo) {
  Communicator& communicator = *parts.communicator;
  if (communicator.size() == 1) return;
  std::int64_t own = 0;
  for (const Cargo::Item& item : cargo.items) own += cost_of(parts, item);
  const std::vector<std::int64_t> costs = gather_each(communicator, own);
  const std::int64_t total = std::reduce(costs.begin(), costs.end());
  std::int64_t before = std::reduce(costs.begin(), costs.begin() + communicator.rank());
  std::vector<std::size_t> items(communicator.size());
  std::vector<std::size_t> nodes(communicator.size());
  for (const Cargo::Item& item : cargo.items) {
    const std::int64_t rank = before * communicator.size() / total;
    ++items[rank];
    nodes[rank] += nodes_of(parts, item.leaf);
    before += cost_of(parts, item);
  }
  std::partial_sum(items.begin(), items.end(), items.begin());
  std::partial_sum(nodes.begin(), nodes.end(), nodes.begin());
  pass_on(communicator, cargo.items, items, 1);
  pass_on(communicator, cargo.state, nodes, parts.components());
  const std::size_t statistics = parts.law.measuring.statistics.size();
  if (statistics > 0)
    pass_on(communicator, cargo.statistics, nodes, statistics * kernels::Kept::entries);
}

}  // namespace dgcc::runtime
